import type { MapOptions } from '../../io/arguments.js';
import { detachFromHeap } from '../../io/mem-case.js';
import { failure } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { type Addon, type Hints, addonInUse, findAddon, loadAddon } from '../addon/addon.js';
import { adopt } from '../addon/buffers.js';
import { MAX_COUNTED_BYTES } from '../addon/node-faults.js';
import { countMapping, reclaimBeforeMapping } from './reclaim.js';

/** A prefetch goes in steps, since an exit must wait for a task that is on the thread pool. */
const PREFETCH_STEP = 32 * 2 ** 20;

const MAX_NAME_LENGTH = 4096;

function toHints({ access, hugePages = false, populate = false }: MapOptions): Hints {
  return [access === 'sequential' ? 1 : access === 'random' ? 2 : 0, hugePages, populate];
}

function counted(buffer: ArrayBuffer | undefined): ArrayBuffer | undefined {
  countMapping(buffer?.byteLength ?? 0);
  return adopt(buffer);
}

/**
 * Maps the first `size` bytes of a file, `size` > 0. Gives undefined where there is no addon, or
 * the system or the runtime refuses: the caller then copies.
 */
export function mapFile(
  fd: number,
  size: number,
  options: MapOptions,
  file: string = 'a file',
): ArrayBuffer | undefined {
  const addon = loadAddon();
  if (addon === undefined || (addon.route === 'napi' && size > MAX_COUNTED_BYTES)) return undefined;
  keepBusErrorHandler(addon);
  reclaimBeforeMapping(addon);
  const name = printable(file, MAX_NAME_LENGTH);
  return counted(addon.mapFile(fd, size, name, ...toHints(options)));
}

/**
 * Maps a whole file, and fills `head` from it, in one call that spares the four of `node:fs`. Gives
 * undefined at any failure: the caller then goes through `node:fs`, which has the errors.
 */
export function mapPath(
  path: string,
  head: Uint8Array,
  options: MapOptions,
): ArrayBuffer | undefined {
  const addon = findAddon();
  // An addon would get round the permissions of Node or Deno. Only Node loads the V8 binary.
  if (addon?.route !== 'v8' || 'permission' in process) return undefined;
  keepBusErrorHandler(addon);
  reclaimBeforeMapping(addon);
  return counted(addon.mapPath(path, head, printable(path, MAX_NAME_LENGTH), ...toHints(options)));
}

let watchesListeners = false;

/**
 * Node replaces the handler of SIGBUS when that signal gains its first listener or loses its last.
 * A read of a cut file would then repeat for ever, or end the process without a word.
 */
function keepBusErrorHandler(addon: Addon): void {
  if (watchesListeners) return;
  watchesListeners = true;
  const onChange = (event: string | symbol): void => {
    if (event === 'SIGBUS') addon.handleBusErrors();
  };
  process.on('newListener', onChange).on('removeListener', onChange);
}

/** The failure of a mapping whose file has changed under it. */
export function changedInPlace(): Error {
  return failure(
    'TRUNCATED',
    'the file was cut or rewritten while it was mapped, so its views may be wrong; load it again, and replace a mapped file only by renaming a new one over it, as store does',
  );
}

/** Maps zeroed memory, which V8 counts as it does any buffer. Undefined as for {@link mapFile}. */
export function mapAnonymous(size: number, options: MapOptions): ArrayBuffer | undefined {
  const addon = loadAddon();
  if (addon === undefined || size > MAX_COUNTED_BYTES) return undefined;
  reclaimBeforeMapping(addon);
  return counted(addon.mapAnonymous(size, ...toHints(options)));
}

/** Empties every view and frees at once; takes a mapped buffer or one from the heap. */
export function detach(buffer: ArrayBuffer): void {
  if (buffer.byteLength > 0 && !addonInUse()?.unmap(buffer)) detachFromHeap(buffer);
}

/**
 * Faults the pages in on the thread pool, and stops early if the buffer is detached meanwhile. Does
 * nothing for a heap buffer, and fails if the system says that the file has lost pages.
 */
export async function prefetchRange(
  buffer: ArrayBuffer,
  offset: number,
  length: number,
): Promise<void> {
  let done = 0;
  do {
    const step = Math.min(length - done, PREFETCH_STEP);
    const underWay = addonInUse()?.prefetch(buffer, offset + done, step);
    if (underWay === undefined) return;
    if (!(await underWay)) throw changedInPlace();
    done += step;
  } while (done < length);
}

/** The number of mappings that the addon holds in the whole process. For tests. */
export function liveMappings(): number {
  return loadAddon()?.liveMappings() ?? 0;
}
