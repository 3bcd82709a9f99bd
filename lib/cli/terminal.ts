// The three standard streams, as the commands use them.

import fs from 'node:fs';
import { printable } from '../support/text.js';
import { namingFile } from './problems.js';

interface OutputStream {
  readonly fd?: number | undefined;
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  write(text: string | Uint8Array, done?: (error?: Error | null) => void): unknown;
}

/** What the command needs of `process`. */
export interface Host {
  readonly stdin: AsyncIterable<Uint8Array> & Pick<OutputStream, 'fd' | 'isTTY'>;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  readonly env: Readonly<Record<string, string | undefined>>;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, cyan: 36 } as const;

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painterFor({ isTTY }: OutputStream, env: Host['env']): Paint {
  if (!isTTY || env['NO_COLOR'] || env['TERM'] === 'dumb') return (_style, text) => text;
  return (style, text) => (text === '' ? '' : `\x1b[${STYLES[style]}m${text}\x1b[0m`);
}

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** The width of a text on a terminal. */
export function columnsOf(text: string): number {
  return [...text.replace(/\p{Mark}/gu, '').replace(WIDE, '..')].length;
}

export function goesToFile({ stdout: { fd } }: Host): boolean {
  return fd !== undefined && fs.fstatSync(fd).isFile();
}

/** The file that the shell has sent the output to, on a system that tells. */
function outputName({ stdout: { fd } }: Host): string {
  try {
    return fs.realpathSync.native(`/proc/self/fd/${fd}`);
  } catch {
    return 'standard output';
  }
}

/** Writes data, and waits until the reader has taken it. */
export async function print(host: Host, text: string | Uint8Array): Promise<void> {
  const { stdout } = host;
  try {
    // Node's stream takes a short write to a file for a whole one, and so can miss a full disk.
    if (goesToFile(host)) return fs.writeFileSync(stdout.fd!, text);
    await new Promise<void>((resolve, reject) => {
      stdout.write(text, (error) => (error ? reject(error) : resolve()));
    });
  } catch (error) {
    throw namingFile(error, outputName(host));
  }
}

// What a terminal would act on and JSON.stringify leaves alone. In JSON it can only be in a string.
const LEFT_UNESCAPED = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** The same JSON, safe to print. */
export function printableJson(json: string): string {
  return json.replace(LEFT_UNESCAPED, (unit: string): string => printable(unit));
}

export function printJson(host: Host, value: unknown): Promise<void> {
  return print(host, `${printableJson(JSON.stringify(value, undefined, 2))}\n`);
}

/** Writes one line for the user. */
export function tell({ stderr }: Host, message: string): void {
  stderr.write(`${printable(message, 4000)}\n`);
}
