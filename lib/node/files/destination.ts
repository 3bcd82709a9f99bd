// Finds the place that a store replaces. Paths are bytes, and are never normalized: `..` after a
// link does not undo it.

import fs from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { bytesOfText } from '#platform';
import { failure } from '../../support/errors.js';
import { describeSpecialFile } from './file-source.js';
import type { SystemPath } from './path.js';

const MAX_LINKS = 64;

export interface Destination {
  /** The path at the end of any symbolic links, even if nothing is there yet. */
  readonly path: Buffer;
  /** The file that is there. */
  readonly old: fs.Stats | undefined;
}

function bytesOfPath(path: SystemPath): Buffer {
  return Buffer.from(typeof path === 'string' ? bytesOfText(path) : path);
}

/** The path of `name` in the folder of `path`. */
export function beside(path: Buffer, name: Buffer | string): Buffer {
  const slash = Math.max(
    path.lastIndexOf('/'),
    process.platform === 'win32' ? path.lastIndexOf('\\') : -1,
  );
  return Buffer.concat([path.subarray(0, slash + 1), bytesOfPath(name)]);
}

function entryAt(path: Buffer): fs.Stats | undefined {
  return fs.lstatSync(path, { throwIfNoEntry: false });
}

function followLinks(start: Buffer): Buffer {
  let path = start;
  for (let links = 0; links < MAX_LINKS && entryAt(path)?.isSymbolicLink(); links++) {
    const target = fs.readlinkSync(path, 'buffer');
    path = isAbsolute(target.toString('latin1')) ? target : beside(path, target);
  }
  return path;
}

/** A `chdir` must not move a store that is under way. */
function anchored(path: Buffer): Buffer {
  // Windows normalizes every path itself, and its names are Unicode.
  if (process.platform === 'win32') return bytesOfPath(resolve(path.toString()));
  if (isAbsolute(path.toString('latin1'))) return path;
  try {
    const full = Buffer.concat([fs.realpathSync.native('.', 'buffer'), Buffer.from('/'), path]);
    entryAt(full);
    return full;
  } catch {
    // The way from the root is too long, or leads through a folder that this user may not enter.
    return path;
  }
}

function notAFile(what: string): Error {
  return failure(
    'INVALID_VALUE',
    `this is ${what}, and store writes only files; give the path of one, or use serializeTo`,
  );
}

export function findDestination(given: SystemPath): Destination {
  const old = fs.statSync(given, { throwIfNoEntry: false });
  if (old !== undefined && !old.isFile()) throw notAFile(describeSpecialFile(old));
  const path = followLinks(bytesOfPath(given));
  // Linux shows such a descriptor as a link to a made-up name.
  if (old?.nlink === 0 && entryAt(path) === undefined)
    throw notAFile('the descriptor of something with no name');
  return { path: anchored(path), old };
}
