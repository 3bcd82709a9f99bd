// Replaces a file in one step: its new bytes go to a neighbour, which is then renamed over it.

import fs from 'node:fs';
import type { Steps } from '../../support/steps.js';
import { reclaimDiskSpace, unmapDropped } from '../mapping/reclaim.js';
import { type Destination, beside, findDestination } from './destination.js';
import { type FileCalls, WRITE_BYTES } from './file-calls.js';
import { FileSource } from './file-source.js';
import { giveName, openNameless } from './nameless-file.js';
import type { SystemPath } from './path.js';

/** Codes with which a system says that it cannot do a thing at all, or not for this user. */
const UNSUPPORTED = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'];

/** Windows syncs only what is open for writing, and some other systems no folder. */
const FOLDER_UNSUPPORTED = [...UNSUPPORTED, 'EISDIR', 'EBADF'];

const DISK_FULL = ['ENOSPC', 'EDQUOT'];

const MAX_UNMAP_WAIT_MS = 256;

/** Windows refuses to replace a file while it is open: to a reader, say, or a virus scanner. */
const HELD_OPEN = ['EPERM', 'EACCES', 'EBUSY'];
const RENAME_WAITS_MS = [1, 3, 10, 30, 100, 300, 600];

/** A file of this size is synced before it gets a name, so that it has that name only briefly. */
const SLOW_SYNC_BYTES = 2 ** 22;

/** The temporary paths that exist. */
const named = new Set<Buffer>();

function hasCode(error: unknown, codes: readonly string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Returns whether the system did it. */
function whereSupported(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (hasCode(error, UNSUPPORTED)) return false;
    throw error;
  }
}

/** For tidying up, when an error that matters more may be on its way. */
function quietly(work: () => void): void {
  try {
    work();
  } catch {
    return;
  }
}

/** It closes nothing: a write may still be queued, and would hit the descriptor's next owner. */
function removeAll(): void {
  for (const path of named) quietly(() => fs.unlinkSync(path));
}

function remember(path: Buffer): void {
  if (named.size === 0) process.on('exit', removeAll);
  named.add(path);
}

function forget(path: Buffer): void {
  named.delete(path);
  if (named.size === 0) process.off('exit', removeAll);
}

function inheritPermissions(fd: number, { uid, gid, mode }: fs.Stats): void {
  // Two calls, since a user who may not keep the owner may still keep the group.
  const hasGroup = whereSupported(() => fs.fchownSync(fd, -1, gid));
  // Another group gets no more than everyone had.
  const mask = hasGroup ? 0o777 : 0o707 | ((mode & 0o7) << 3);
  whereSupported(() => fs.fchmodSync(fd, mode & mask));
  whereSupported(() => fs.fchownSync(fd, uid, -1));
}

function* syncFolder(calls: FileCalls, folder: Buffer): Steps {
  try {
    const fd = fs.openSync(folder, 'r');
    try {
      yield calls.sync(fd);
    } finally {
      quietly(() => fs.closeSync(fd));
    }
  } catch (error) {
    if (!hasCode(error, FOLDER_UNSUPPORTED)) throw error;
  }
}

export class TemporaryFile {
  readonly #calls: FileCalls;
  readonly #given: SystemPath;
  readonly #destination: Destination;
  readonly #folder: Buffer;
  readonly #path: Buffer;
  readonly #mode: number;
  #fd: number | undefined;

  constructor(given: SystemPath, calls: FileCalls) {
    this.#calls = calls;
    this.#given = given;
    this.#destination = findDestination(given);
    const { path, old } = this.#destination;
    this.#folder = beside(path, '.');
    // The name does not grow with the destination's, which may already be the longest allowed.
    this.#path = beside(path, `.epserde-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    this.#mode = old === undefined ? 0o666 : 0o600;
    this.#fd = openNameless(this.#folder, this.#mode) ?? this.#create();
  }

  /** A full disk may be held by replaced files that are closed, and only await collection. */
  writeAt(offset: number, bytes: Uint8Array, waited: number = 0): Promise<void> | undefined {
    const retry = (error: unknown): Promise<void> | undefined => {
      if (!hasCode(error, DISK_FULL) || waited >= MAX_UNMAP_WAIT_MS) throw error;
      if (waited === 0 && !reclaimDiskSpace()) throw error;
      // They are unmapped on another thread, or under Node-API at a later turn of the event loop.
      const wait = Math.max(1, 4 * waited);
      const write = (): Promise<void> | undefined => this.writeAt(offset, bytes, wait);
      return this.#calls.wait(wait)?.then(write) ?? write();
    };
    try {
      return this.#calls.writeAt(this.#fd!, offset, bytes)?.catch(retry);
    } catch (error) {
      return retry(error);
    }
  }

  /** Puts the `size` bytes in place. An abort counts up to the rename, and no later. */
  *commit(size: number, sync: boolean, signal?: AbortSignal): Steps {
    if (!named.has(this.#path)) {
      if (sync && size >= SLOW_SYNC_BYTES) yield this.#calls.sync(this.#fd!);
      if (giveName(this.#fd!, this.#path)) remember(this.#path);
      else yield* this.#copyToNamedFile(size);
    }
    const { old } = this.#destination;
    if (old !== undefined) inheritPermissions(this.#fd!, old);
    // Even a file that was just synced needs this, as nothing need be kept of one with no name.
    if (sync) yield this.#calls.sync(this.#fd!);
    // A network file system may report a failed write only here.
    this.#close();
    yield* this.#rename(signal);
    forget(this.#path);
    if (sync) yield* syncFolder(this.#calls, this.#folder);
  }

  /** Removes the file unless it was committed. No write may be under way. */
  discard(): void {
    quietly(() => this.#close());
    if (!named.has(this.#path)) return;
    quietly(() => fs.unlinkSync(this.#path));
    forget(this.#path);
  }

  #create(): number {
    try {
      const fd = fs.openSync(this.#path, 'wx', this.#mode);
      remember(this.#path);
      return fd;
    } catch (error) {
      throw this.#underGivenPath(error);
    }
  }

  /** Serves where links are forbidden, which shows only on trying. */
  *#copyToNamedFile(size: number): Steps {
    const source = new FileSource(this.#fd!, size);
    this.#fd = this.#create();
    try {
      for (let done = 0; done < size; done += WRITE_BYTES)
        yield this.writeAt(done, source.slice(done, Math.min(WRITE_BYTES, size - done)));
    } finally {
      quietly(() => fs.closeSync(source.fd));
    }
  }

  *#rename(signal: AbortSignal | undefined): Steps {
    const waits = process.platform === 'win32' ? [...RENAME_WAITS_MS] : [];
    for (;;) {
      signal?.throwIfAborted();
      try {
        yield this.#calls.rename(this.#path, this.#destination.path);
        return;
      } catch (error) {
        if (waits.length === 0 || !hasCode(error, HELD_OPEN)) throw this.#underGivenPath(error);
      }
      // The holder may be a mapping of our own that is closed, and only awaits collection.
      if (waits.length === RENAME_WAITS_MS.length) unmapDropped();
      yield this.#calls.wait(waits.shift()!);
    }
  }

  /** A descriptor is gone even if closing it fails, so that is never tried again. */
  #close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) fs.closeSync(fd);
  }

  /** The caller knows the file by its own name, not by the temporary one. */
  #underGivenPath(error: unknown): unknown {
    const fault = error as NodeJS.ErrnoException;
    const path = this.#given.toString();
    if (fault.syscall === 'open')
      fault.message = fault.message.replace(this.#path.toString(), () => path);
    fault.path = path;
    return fault;
  }
}
