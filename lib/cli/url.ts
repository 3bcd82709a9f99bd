// Tells a URL from a path, and keeps its secrets out of what is printed. remote/ has the rest, and is
// loaded only for a URL.

import type { Source } from '../codec/bytes/source.js';
import { withFile } from '../node/files/file-source.js';
import { withPath } from '../node/files/path.js';
import type { Host } from './terminal.js';

export function isUrl(operand: string): boolean {
  return /^https?:\/\//i.test(operand);
}

/** What the output calls a file. A URL loses its query, which may be a signature, and any password. */
export function shownName(operand: string): string {
  if (!isUrl(operand)) return operand;
  // A password with a `/` or a `#` in it spoils a URL, and nothing then says where that password ends.
  if (!URL.canParse(operand)) return operand.replace(/\/\/.*/s, '//…');
  return operand.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
}

/** The message for a mistake may repeat any argument, whole or cut short. */
export function withoutSecrets(message: string, args: readonly string[]): string {
  for (const url of args.flatMap((arg) => /https?:\/\/.*/is.exec(arg) ?? [])) {
    const name = shownName(url);
    for (let end = url.length; !name.startsWith(url.slice(0, end)); end--)
      if (message.includes(url.slice(0, end)))
        message = message.split(url.slice(0, end)).join(name);
  }
  return message;
}

/** Reads a little of a file or a URL. For a URL, `task` may be run several times. */
export async function readSource<Result>(
  operand: string,
  host: Host,
  task: (source: Source) => Result,
): Promise<Result> {
  if (isUrl(operand)) return (await import('./remote/file.js')).readUrl(operand, host, task);
  return withPath(operand, (path) => withFile(path, task));
}
