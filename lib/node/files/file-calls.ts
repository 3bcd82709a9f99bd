// The calls on a file that can take long, in a form that blocks and in one that does not.

import fs from 'node:fs';
import { sleep } from './sleep.js';

/** The most that one call writes, and so the most between two reports of progress. */
export const WRITE_BYTES = 2 ** 24;

export interface FileCalls {
  writeAt(fd: number, offset: number, bytes: Uint8Array): Promise<void> | undefined;
  sync(fd: number): Promise<void> | undefined;
  rename(from: Buffer, to: Buffer): Promise<void> | undefined;
  wait(milliseconds: number): Promise<void> | undefined;
}

/** A write that takes nothing and reports no error would otherwise be repeated for ever. */
function checkTaken(count: number): number {
  if (count > 0) return count;
  const [errno] = [...process.getBuiltinModule('node:util').getSystemErrorMap()].find(
    ([, [name]]) => name === 'ENOSPC',
  )!;
  throw Object.assign(new Error('ENOSPC: the device took no bytes, write'), {
    errno,
    code: 'ENOSPC',
    syscall: 'write',
  });
}

export const BLOCKING: FileCalls = {
  writeAt(fd, offset, bytes): undefined {
    for (let done = 0; done < bytes.length;) {
      done += checkTaken(fs.writeSync(fd, bytes, done, bytes.length - done, offset + done));
    }
  },
  sync: (fd) => void fs.fsyncSync(fd),
  rename: (from, to) => void fs.renameSync(from, to),
  wait: sleep,
};

export function onThreadPool<Result = void>(
  start: (done: (error: Error | null, result?: Result) => void) => void,
): Promise<Result> {
  return new Promise((resolve, reject) =>
    start((error, result) => (error ? reject(error) : resolve(result!))),
  );
}

export const THREADED: FileCalls = {
  async writeAt(fd, offset, bytes): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const length = Math.min(bytes.length - done, WRITE_BYTES);
      done += checkTaken(
        await onThreadPool<number>((end) => fs.write(fd, bytes, done, length, offset + done, end)),
      );
    }
  },
  sync: (fd) => onThreadPool((done) => fs.fsync(fd, done)),
  rename: (from, to) => onThreadPool((done) => fs.rename(from, to, done)),
  wait: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
};
