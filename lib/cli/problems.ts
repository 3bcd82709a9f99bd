// What went wrong, in the command's words, and the exit status that says so.

import { getSystemErrorMap } from 'node:util';
import { EpserdeError, isFailure } from '../support/errors.js';

export const STATUS = { ok: 0, badData: 1, misuse: 2, bug: 70 } as const;

/** The command cannot do what it was asked, though the data may be sound. */
export class UsageError extends Error {}

export interface Problem {
  readonly status: number;
  readonly message: string;
  readonly code: string | undefined;
  readonly field: string | undefined;
}

const DOWNLOAD = 'download the file, and give its path';

/** The library's advice names its calls and options; a user of the command has flags. */
const REWORDINGS: readonly (readonly [string | RegExp, string])[] = [
  ['pass acceptStructureOnly', 'pass --structure-only'],
  ['pass it, as in Type.mmap(path)', 'pass it with --type module.js#Name'],
  // The type of --type has lost its defaults and aliases, so only diff can tell.
  [
    /The option evolve(: true)? would (not )?open it[^]*$/,
    '"epserde diff" says if evolve would open it',
  ],
  ['leave this column out with select', 'dump the table with --ndjson'],
  ['parse it and store the value', 'convert it with "epserde pack --any"'],
  ['store such data with eps.any', 'pack such data with --any'],
  ['read it with readMem, or save it', 'save it'],
  [', which is the option timeout', ''],
  ['check the headers, and that', 'check that the file is public, or that'],
  ['add it to Access-Control-Expose-Headers, or pass the option byteLength', DOWNLOAD],
  ['pass the option byteLength', DOWNLOAD],
  ['being read; open it again', 'being read; run the command again'],
];

function isMisuse(error: EpserdeError): boolean {
  const causes = [
    'UNKNOWN_TYPE',
    'TYPE_HASH',
    'ALIGN_HASH',
    'INVALID_TYPE',
    'NO_ADDON',
    'NETWORK',
    'REPLACED',
  ] as const;
  // A directory or a pipe shares its code with a damaged magic number.
  const isSpecialFile = /this is a [a-z ]+, not a file/.test(error.message);
  return isSpecialFile || causes.some((cause) => isFailure(error, cause));
}

/** Throws again what is no problem of the user's, but a bug. */
export function problemOf(error: unknown): Problem {
  if (error instanceof EpserdeError) {
    return {
      status: isMisuse(error) ? STATUS.misuse : STATUS.badData,
      message: REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), error.message),
      code: error.code,
      field: error.field,
    };
  }
  const misuse = { status: STATUS.misuse, code: undefined, field: undefined };
  if (error instanceof UsageError) return { ...misuse, message: error.message };
  const { syscall, errno, code, path } = (error ?? {}) as NodeJS.ErrnoException;
  if (syscall === undefined || errno === undefined) throw error;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? code;
  return { ...misuse, code, message: `${path ?? `cannot ${syscall}`}: ${reason}` };
}

/** The system's error for a failed write names no file, or a temporary one. This names `path`. */
export function namingFile(error: unknown, path: string): unknown {
  const { syscall } = (error ?? {}) as NodeJS.ErrnoException;
  // Reading the input goes on during a store, and its errors are not the output's.
  return syscall === undefined || syscall === 'read' ? error : Object.assign(error!, { path });
}

export function isClosedPipe(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
}
