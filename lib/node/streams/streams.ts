// Reads and closes the async sources of a vector: Node's streams, web streams, readline and the rest.

import type { Readable } from 'node:stream';
import {
  ALREADY_READ,
  markUnusable,
  readOnce,
  whyUnusable,
} from '../../codec/write/item-source.js';
import { isAsyncIterable } from '../../support/iterables.js';
import { trackListeners } from './listeners.js';

export type AsyncSource = AsyncIterable<unknown>;

/** A Node stream, a `readline` interface, or the like. */
export type Emitter = AsyncSource & Pick<Readable, 'on'>;

export type LineReader = Emitter & { readonly input: Readable; closed?: boolean; close(): void };

/** Iterators that were taken ahead of their turn. */
const begun = new WeakMap<object, AsyncIterator<unknown>>();

export function isEmitter(items: object): items is Emitter {
  return isAsyncIterable(items) && typeof (items as Partial<Emitter>).on === 'function';
}

export function isLineReader(items: object): items is LineReader {
  return isEmitter(items) && 'prompt' in items && 'input' in items;
}

function isWebStream(items: object): items is ReadableStream<unknown> {
  return (items as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag] === 'ReadableStream';
}

function isStream(items: object): boolean {
  return isEmitter(items) || isWebStream(items);
}

/** Whether someone else has read a stream to its end. One that failed has its own error to give. */
function isSpent(items: AsyncSource): boolean {
  if (isLineReader(items)) return items.closed === true || isSpent(items.input);
  if (!isStream(items)) return false;
  const { isDisturbed, isErrored, isReadable } = process.getBuiltinModule('node:stream')
    .Readable as unknown as Record<string, (stream: object) => boolean | null>;
  return isDisturbed!(items) === true && isReadable!(items) === false && !isErrored!(items);
}

/** A Node stream's iterator starts to listen at its first step, and never stops. */
function tidyIteratorOf(stream: Emitter): AsyncIterator<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  let release: (() => void) | undefined;
  return {
    async next(): Promise<IteratorResult<unknown>> {
      let step: Promise<IteratorResult<unknown>> | undefined;
      release ??= trackListeners(stream, () => (step = iterator.next()));
      const next = await (step ?? iterator.next());
      if (next.done) release();
      return next;
    },
    async return(): Promise<IteratorResult<unknown>> {
      release?.();
      return (await iterator.return?.()) ?? { done: true, value: undefined };
    },
  };
}

function iteratorOf(items: AsyncSource): AsyncIterator<unknown> {
  if (isEmitter(items)) return tidyIteratorOf(items);
  if (!isWebStream(items)) return items[Symbol.asyncIterator]();
  // Its own iterator cannot be closed while a read is under way.
  const reader = items.getReader();
  return {
    async next(): Promise<IteratorResult<unknown>> {
      const next = await reader.read();
      if (next.done) reader.releaseLock();
      return next as IteratorResult<unknown>;
    },
    async return(): Promise<IteratorResult<unknown>> {
      const cancelled = reader.cancel();
      reader.releaseLock();
      return { done: true, value: await cancelled };
    },
  };
}

/** For a source that keeps its items only from when its iterator is taken. */
export function beginEarly(items: AsyncSource): void {
  if (!begun.has(items) && whyUnusable(items) === undefined && !isSpent(items))
    begun.set(items, iteratorOf(items));
}

/** Stops keeping the items of a source whose turn never came. */
export function endEarly(items: AsyncSource): void {
  if (!begun.has(items) || whyUnusable(items) !== undefined) return;
  markUnusable(items, ALREADY_READ);
  void begun.get(items)!.return?.();
}

export function asyncIteratorOf(items: AsyncSource): AsyncIterator<unknown> {
  const early = begun.get(items);
  if (early === undefined && isSpent(items)) markUnusable(items, ALREADY_READ);
  readOnce(items, isStream(items));
  return early ?? iteratorOf(items);
}

/** Closes a source without waiting for it: one that has stalled would never answer. */
export function abandon(items: AsyncSource, iterator?: AsyncIterator<unknown>): void {
  if (isStream(items)) markUnusable(items, ALREADY_READ);
  void (async (): Promise<void> => {
    if (isLineReader(items)) {
      // Closing takes readline's own listener away, and the file may yet fail to open.
      const release = trackListeners(items.input, () => items.input.on('error', () => {}));
      items.close();
      items.input.destroy?.();
      release();
    } else {
      (items as Partial<Readable>).destroy?.();
    }
    if (iterator !== undefined) await iterator.return?.();
    else if (isWebStream(items)) await items.cancel();
  })().catch((): void => {});
}
