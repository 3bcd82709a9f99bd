// Replaces a file in one step: its new bytes go to a neighbour, which is then renamed over it.

import fs from 'node:fs';
import { isAbsolute } from 'node:path';
import { failure } from '../errors.js';
import { describeSpecialFile } from './file-source.js';
import type { SystemPath } from './path.js';

const MAX_LINKS = 64;

/** Codes with which a system says that it cannot do a thing at all, or not for this user. */
const UNSUPPORTED = new Set(['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR']);

const unfinished = new Set<TemporaryFile>();

function discardAll(): void {
  for (const file of unfinished) file.discard();
}

function ignoreUnsupported(error: unknown): void {
  if (!UNSUPPORTED.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
}

function whereSupported(work: () => void): void {
  try {
    work();
  } catch (error) {
    ignoreUnsupported(error);
  }
}

/** Paths are bytes, and are never normalized: `..` after a link does not undo it. */
function beside(path: Buffer, name: Buffer | string): Buffer {
  const slash = Math.max(
    path.lastIndexOf('/'),
    process.platform === 'win32' ? path.lastIndexOf('\\') : -1,
  );
  return Buffer.concat([path.subarray(0, slash + 1), Buffer.from(name)]);
}

/** The path at the end of any symbolic links, even if nothing is there yet, and what is. */
function followLinks(start: SystemPath): { path: Buffer; stats: fs.Stats | undefined } {
  let path = Buffer.from(start);
  const stats = fs.statSync(start, { throwIfNoEntry: false });
  if (stats !== undefined && !stats.isFile()) {
    throw failure(
      'INVALID_VALUE',
      `this is ${describeSpecialFile(stats)}, and store writes only files; give the path of one, or use serializeTo`,
    );
  }
  for (
    let links = 0;
    links < MAX_LINKS && fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    links++
  ) {
    const target = fs.readlinkSync(path, 'buffer');
    path = Buffer.from(isAbsolute(target.toString('latin1')) ? target : beside(path, target));
  }
  return { path, stats };
}

/** Another thread's `chdir`, or a getter's, must not move a store that is under way. */
function anchored(path: Buffer): Buffer {
  if (isAbsolute(path.toString('latin1')) || process.platform === 'win32') return path;
  return Buffer.concat([fs.realpathSync.native('.', 'buffer'), Buffer.from('/'), path]);
}

function create(path: Buffer, mode: number, shownPath: string): number {
  try {
    return fs.openSync(path, 'wx', mode);
  } catch (error) {
    // The caller knows the file by its own name, not by the temporary one.
    const fault = error as NodeJS.ErrnoException;
    fault.message = fault.message.replace(path.toString(), () => shownPath);
    fault.path = shownPath;
    throw fault;
  }
}

export class TemporaryFile {
  readonly fd: number;
  readonly #path: Buffer;
  readonly #target: Buffer;
  readonly #old: fs.Stats | undefined;
  #isOpen = true;

  constructor(target: SystemPath) {
    const { path, stats } = followLinks(target);
    this.#target = anchored(path);
    this.#old = stats;
    // The name does not grow with the target's, which may already be the longest allowed.
    this.#path = beside(
      this.#target,
      `.epserde-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
    );
    this.fd = create(this.#path, stats === undefined ? 0o666 : 0o600, target.toString());
    if (unfinished.size === 0) process.on('exit', discardAll);
    unfinished.add(this);
  }

  commit(sync: boolean): void {
    this.#inheritPermissions();
    if (sync) fs.fsyncSync(this.fd);
    this.#close();
    fs.renameSync(this.#path, this.#target);
    this.#forget();
    if (!sync) return;
    whereSupported(() => {
      const folder = fs.openSync(beside(this.#target, '.'), 'r');
      try {
        fs.fsyncSync(folder);
      } finally {
        fs.closeSync(folder);
      }
    });
  }

  /** An abort counts up to the rename, and no later. */
  async commitAsync(sync: boolean, signal: AbortSignal | undefined): Promise<void> {
    this.#inheritPermissions();
    if (sync)
      await new Promise<void>((resolve, reject) =>
        fs.fsync(this.fd, (error) => (error ? reject(error) : resolve())),
      );
    this.#close();
    signal?.throwIfAborted();
    await fs.promises.rename(this.#path, this.#target);
    this.#forget();
    if (!sync) return;
    const syncFolder = async (): Promise<void> => {
      const folder = await fs.promises.open(beside(this.#target, '.'), 'r');
      await folder.sync().finally(() => folder.close());
    };
    await syncFolder().catch(ignoreUnsupported);
  }

  /** Removes the file unless it was committed. It never throws, as an error is already on its way. */
  discard(): void {
    if (!unfinished.has(this)) return;
    this.#forget();
    for (const step of [(): void => this.#close(), (): void => fs.unlinkSync(this.#path)]) {
      try {
        step();
      } catch {
        continue;
      }
    }
  }

  #inheritPermissions(): void {
    const old = this.#old;
    if (old === undefined) return;
    // The owner first, since changing it clears the set-user-ID bits. Anyone may keep the group.
    whereSupported(() => fs.fchownSync(this.fd, -1, old.gid));
    whereSupported(() => fs.fchownSync(this.fd, old.uid, -1));
    whereSupported(() => fs.fchmodSync(this.fd, old.mode & 0o7777));
  }

  #close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    fs.closeSync(this.fd);
  }

  #forget(): void {
    unfinished.delete(this);
    if (unfinished.size === 0) process.off('exit', discardAll);
  }
}
