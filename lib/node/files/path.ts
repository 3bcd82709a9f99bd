import { fileURLToPath } from 'node:url';
import { typedArrayName } from '../../support/typed-arrays.js';
import { failure, addErrorContext, invalidValue } from '../../support/errors.js';

/** A file's path. A `Buffer` serves for a name that is not UTF-8. */
export type Path = string | URL | Buffer;

/** A path as the system takes it. */
export type SystemPath = string | Buffer;

function isBytes(path: Path): path is Buffer {
  return typedArrayName(path) === 'Uint8Array';
}

/** The system would take a URL in a string for a relative path, and report a missing folder. */
function refuseUrl(text: string): void {
  const scheme = /^(file|https?):\/\//i.exec(text)?.[1];
  if (scheme === undefined) return;
  const cure =
    scheme.toLowerCase() === 'file'
      ? 'give its path, or in code a URL object'
      : 'only local files can be used';
  throw addErrorContext(failure('INVALID_VALUE', `this is a URL, not a path; ${cure}`), text);
}

function pathOfUrl(url: URL): string {
  try {
    return fileURLToPath(url);
  } catch (error) {
    throw addErrorContext(
      failure('INVALID_VALUE', `the URL names no local path (${(error as Error).message})`),
      String(url.href),
    );
  }
}

export function systemPath(path: Path): SystemPath {
  const given = (path as URL | undefined)?.protocol === 'file:' ? pathOfUrl(path as URL) : path;
  if (typeof given === 'string' && given !== '' && !given.includes('\0')) {
    if (given.includes('://')) refuseUrl(given);
    return given;
  }
  if (isBytes(given) && given.length > 0 && !given.includes(0)) return Buffer.from(given);
  throw addErrorContext(
    invalidValue('a path: a string, a file: URL or a Buffer, not empty and with no NUL', given),
  );
}

/** Runs work on a file, whose name its errors then carry. */
export function withPath<Result>(
  path: Path,
  work: (path: SystemPath, file: string) => Result,
): Result {
  const given = systemPath(path);
  const file = given.toString();
  try {
    return work(given, file);
  } catch (error) {
    throw addErrorContext(error, file);
  }
}

export async function withPathAsync<Result>(
  path: Path,
  work: (path: SystemPath, file: string) => Promise<Result>,
): Promise<Result> {
  const given = systemPath(path);
  const file = given.toString();
  try {
    return await work(given, file);
  } catch (error) {
    throw addErrorContext(error, file);
  }
}
