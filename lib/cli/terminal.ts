// The three standard streams, as the commands use them.

import { printable } from '../support/text.js';

interface OutputStream {
  readonly fd?: number | undefined;
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  write(text: string, done?: (error?: Error | null) => void): unknown;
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

/** Writes data, and waits until the reader has taken it. */
export function print({ stdout }: Host, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    stdout.write(text, (error) => (error ? reject(error) : resolve()));
  });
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
