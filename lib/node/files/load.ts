// The blocking ways to get a value from a file through `node:fs`.

import fs from 'node:fs';
import { type ClosableSource, MIN_WINDOW_BYTES, MemorySource } from '../../codec/bytes/source.js';
import { type Binding, type TypeFinder, bind } from '../../format/bind.js';
import { prepareEps, decodeFull } from '../../format/decode.js';
import { OpenSource } from '../../format/open.js';
import type { LoadOptions, MapOptions, Path } from '../../io/arguments.js';
import { MemCase, type Memory, heapMemory } from '../../io/mem-case.js';
import { LOAD_OPTIONS, checkOptions } from '../../support/options.js';
import { HEAD_BYTES, anonymousMemory, mappedCase } from '../mapping/mapped-source.js';
import { mapFile } from '../mapping/mapping.js';
import { reclaimAfterClose } from '../mapping/reclaim.js';
import { FileSource, openFile, withFile } from './file-source.js';
import { type SystemPath, withPath } from './path.js';
import { sleep } from './sleep.js';

export type CaseLoader = 'mmap' | 'loadMmap' | 'loadMem';

const MIN_WAIT_MS = 0.05;
const MAX_WAIT_MS = 20;

/** Comes before a file is copied, so that a wrong one is refused without reading all of it. */
export function bindFile(
  source: FileSource,
  finder: TypeFinder,
  { trailer, evolve }: LoadOptions,
): Binding {
  source.windowBytes = MIN_WINDOW_BYTES;
  return bind(new OpenSource(source, trailer), finder, evolve);
}

function copyInto({ buffer }: Memory, source: FileSource): MemorySource {
  source.copy(0, new DataView(buffer));
  return new MemorySource(buffer, 0, source.size);
}

export function loadFull(path: Path, finder: TypeFinder, options: LoadOptions): unknown {
  return withPath(
    path,
    (given) => {
      checkOptions(options, LOAD_OPTIONS);
      return withFile(given, (source) =>
        decodeFull(source, bind(new OpenSource(source, options.trailer), finder, options.evolve)),
      );
    },
    'deserializeFull',
  );
}

/** What `loadCase` does, through `node:fs`. */
export function loadCaseFromFile(
  call: CaseLoader,
  path: SystemPath,
  finder: TypeFinder,
  options: MapOptions & LoadOptions,
  file: string,
): MemCase<unknown> {
  return withFile(path, (source) => {
    const { fd, size } = source;
    if (call === 'mmap' && size > 0) {
      const head = source.slice(0, Math.min(HEAD_BYTES, size));
      const buffer = mapFile(fd, size, options, file);
      if (buffer !== undefined) return mappedCase(buffer, head, finder, options, file);
    }
    const binding = bindFile(source, finder, options);
    const memory = (call === 'loadMmap' && anonymousMemory(size, options)) || heapMemory(size);
    return new MemCase(
      prepareEps(copyInto(memory, source), binding, file, options.readOnly),
      memory,
      file,
    );
  });
}

/** Opens a file for work that keeps no views of it. */
export function openSource(path: Path): ClosableSource {
  return withPath(path, (given, file) => {
    const source = openFile(given);
    const { fd, size } = source;
    let mapped: ArrayBuffer | undefined;
    const inMemory = (): MemorySource => {
      mapped = mapFile(fd, size, {}, file);
      return mapped ? new MemorySource(mapped, 0, size) : copyInto(heapMemory(size), source);
    };
    const close = (): void => {
      if (mapped !== undefined) reclaimAfterClose(mapped);
      fs.closeSync(fd);
    };
    return { source, file, inMemory, close };
  });
}

/** Waits for bytes even on a pipe that does not block, as stdin is once Node has made its stream. */
export function readDescriptor(fd: number, bytes: Uint8Array): number {
  for (let wait = MIN_WAIT_MS; ; wait = Math.min(2 * wait, MAX_WAIT_MS)) {
    try {
      return fs.readSync(fd, bytes, 0, bytes.length, null);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    }
    sleep(wait);
  }
}
