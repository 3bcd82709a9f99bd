// The ways to get a value from a file while the event loop turns.

import { nextTurn } from '#platform';
import { Input } from '../../codec/bytes/input.js';
import { MemorySource, endedEarly } from '../../codec/bytes/source.js';
import { readInSteps } from '../../codec/read/read-steps.js';
import { buildIndexInSteps } from '../../codec/walk/build-index.js';
import { Pacer } from '../../codec/walk/pacer.js';
import type { Binding } from '../../format/bind.js';
import { checkEnd, prepareEps } from '../../format/decode.js';
import { findSection } from '../../format/trailer/trailer.js';
import type { AsyncOptions, LoadOptions, Path } from '../../io/arguments.js';
import { MemCase, type Memory, heapMemory } from '../../io/mem-case.js';
import { runSteps } from '../../io/run-steps.js';
import { OPTIONS, checkAsyncOptions } from '../../support/options.js';
import type { Description } from '../../types/description.js';
import { onThreadPool } from './file-calls.js';
import { openFile } from './file-source.js';
import { bindFile } from './load.js';
import { type SystemPath, withPathAsync } from './path.js';

import fs from 'node:fs';

const READ_BYTES = 2 ** 23;

async function readFile(
  path: SystemPath,
  type: Description,
  options: AsyncOptions & LoadOptions,
  report: (bytes: number, size: number) => void,
): Promise<{ memory: Memory; source: MemorySource; binding: Binding }> {
  checkAsyncOptions(options, OPTIONS.loadAsync);
  // On the thread pool, a relative path would be looked up after any `chdir` that follows the call.
  const file = openFile(path);
  const { fd, size } = file;
  try {
    const binding = bindFile(file, type, options);
    const memory = heapMemory(size);
    for (let done = 0; done < size;) {
      const piece = new Uint8Array(memory.buffer, done, Math.min(READ_BYTES, size - done));
      const bytesRead = await onThreadPool<number>((end) =>
        fs.read(fd, piece, 0, piece.length, done, end),
      );
      options.signal?.throwIfAborted();
      if (bytesRead === 0) throw endedEarly(done, size);
      done += bytesRead;
      report(done, size);
    }
    return { memory, source: new MemorySource(memory.buffer, 0, size), binding };
  } finally {
    fs.closeSync(fd);
  }
}

export function loadMemAsync(
  path: Path,
  type: Description,
  options: AsyncOptions & LoadOptions,
): Promise<MemCase<unknown>> {
  return withPathAsync(
    path,
    async (given, file) => {
      const { memory, source, binding } = await readFile(given, type, options, (bytes, size) =>
        options.onProgress?.(bytes, size),
      );
      // `prepareEps` would build a missing index in one go.
      const index = findSection(binding.trailer, 'INDX')
        ? undefined
        : await runSteps(
            buildIndexInSteps(new Input(source, binding.start), binding.shape),
            options.signal,
          );
      return new MemCase(prepareEps(source, binding, file, options.readOnly, index), memory, file);
    },
    'deserializeEps',
  );
}

export function loadFullAsync(
  path: Path,
  type: Description,
  options: AsyncOptions & LoadOptions,
): Promise<unknown> {
  return withPathAsync(
    path,
    async (given) => {
      // Each byte is read and then decoded, and each of the two counts for half.
      const report = (work: number, size: number): void =>
        options.onProgress?.(Math.floor(work / 2), size);
      const { source, binding } = await readFile(given, type, options, report);
      const input = new Input(source, binding.start);
      const value = await runSteps(
        readInSteps(input, binding.shape, new Pacer(input)),
        options.signal,
        () => {
          report(source.size + input.offset, source.size);
          return nextTurn();
        },
      );
      checkEnd(input, binding);
      options.onProgress?.(source.size, source.size);
      return value;
    },
    'deserializeFull',
  );
}
