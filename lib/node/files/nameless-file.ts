// Linux's files with no name, which the system removes however their process or thread ends.

import fs from 'node:fs';
import { findAddon } from '../addon/addon.js';

/** Node has no constant for it. Linux uses this bit on every processor that Node supports. */
const O_TMPFILE = 0o20000000 | fs.constants.O_DIRECTORY;

/** Opens one for reading and writing, or gives `undefined` where it could not be named later. */
export function openNameless(folder: Buffer, mode: number): number | undefined {
  if (process.platform !== 'linux' || findAddon() === undefined) return undefined;
  try {
    // Deno throws here unless it has every permission.
    if (!fs.existsSync('/proc/self/fd')) return undefined;
    return fs.openSync(folder, O_TMPFILE | fs.constants.O_RDWR, mode);
  } catch {
    // Many file systems have none. Any other trouble recurs with a named file, and is reported then.
    return undefined;
  }
}

/** Returns whether the system allowed it. */
export function giveName(fd: number, path: Buffer): boolean {
  return findAddon()!.linkFile(fd, path);
}
