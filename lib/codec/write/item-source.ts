// What can stand for a vector or an array on writing.

import { isNodeBuffer } from '#platform';
import { failure, invalidValue } from '../../support/errors.js';
import { SizedIterable, isAsyncIterable, isIterable } from '../../support/iterables.js';
import { refuseOpaque } from '../../support/opaque.js';
import { type NumberArray, typedArrayName } from '../../support/typed-arrays.js';
import { shortTypeName } from '../../types/type-name.js';
import { Seq } from '../seq/seq.js';
import { type ListShape, type Shape, withoutTransformShapes } from '../shape/shape.js';

/** Items that the writer converts one by one, as their turn comes. A map's entries are given so. */
export class ConvertedItems {
  readonly items: Iterable<unknown> | AsyncIterable<unknown>;
  readonly length: number | null;
  readonly convert: (item: unknown) => unknown;

  constructor(
    items: ConvertedItems['items'],
    length: number | null,
    convert: ConvertedItems['convert'],
  ) {
    this.items = items;
    this.length = length;
    this.convert = convert;
  }
}

/** How an asynchronous store reads streams and other async iterables. node/streams/ implements it. */
export interface Streams {
  /** Looks after the streams in a value until their turn comes. */
  watch(shape: Shape, value: unknown): void;
  open(items: AsyncIterable<unknown>): AsyncIterator<unknown>;
  /** Closes a stream after a failure. */
  abandon(items: AsyncIterable<unknown>, iterator: AsyncIterator<unknown>): void;
}

/**
 * Gives the next items to `take`, for as long as that returns true, and returns whether they have ended.
 * They are awaited in one loop, since passing each through a writer's steps is several times slower.
 */
export function* awaitItems(
  iterator: AsyncIterator<unknown>,
  take: (item: unknown) => boolean,
): Generator<Promise<unknown>, boolean, unknown> {
  let isAborted = false;
  const loop = async (): Promise<boolean> => {
    for (;;) {
      const next = await iterator.next();
      if (isAborted || next.done) return true;
      if (!take(next.value)) return false;
    }
  };
  try {
    return (yield loop()) as boolean;
  } finally {
    isAborted = true;
  }
}

/** Some of a list's items. A typed array is good only until its generator is resumed. */
export type Chunk = NumberArray | unknown[];

/** Yields a chunk, or a promise to wait for. Returns the last chunk. */
export type Chunks = Generator<Chunk | Promise<unknown>, Chunk, unknown>;

/** Items that an extension's encoder makes as they are written. `streams` is null in a blocking call. */
export class ChunkedItems {
  readonly produce: (streams: Streams | null) => Chunks;

  constructor(produce: ChunkedItems['produce']) {
    this.produce = produce;
  }
}

export type ItemSource = Pick<ConvertedItems, 'items' | 'length'> & Partial<ConvertedItems>;

/** The bytes of a file or a stream must not be taken for one wider number each. */
export function refuseRawBytes(shape: ListShape, value: unknown): void {
  if (!isNodeBuffer(value)) return;
  const item = withoutTransformShapes(shape.item);
  if (item.kind !== 'scalar' || item.type.name === 'u8') return;
  throw failure(
    'INVALID_VALUE',
    `expected items of ${item.type.name}, got a Buffer; view its bytes as a typed array, or spread it if each byte is an item`,
  );
}

/** Whether a value that an iterable gives is many items of a list at once. */
export function isChunkOf({ item, arrayClass }: ListShape, value: unknown): value is NumberArray {
  const name = item.kind === 'scalar' ? typedArrayName(value) : undefined;
  // Raw bytes from a stream must not be taken for one number each.
  return name !== undefined && (name !== 'Uint8Array' || name === arrayClass?.name);
}

/** `expected` is `null` where a list may have any length. */
export function checkItemCount(count: number, expected: number | null): void {
  if (expected !== null && count !== expected)
    throw failure('INVALID_VALUE', `expected ${expected} items, got ${count}`);
}

/** Checks that a value can stand for a list, and finds its length where that is known. */
export function itemSourceOf(shape: ListShape, value: unknown): ItemSource {
  const items: unknown = value instanceof SizedIterable ? value.items : value;
  refuseOpaque(items);
  refuseRawBytes(shape, items);
  if (value instanceof SizedIterable || value instanceof ConvertedItems) return value as ItemSource;
  if (Array.isArray(value) || value instanceof Seq || typedArrayName(value) !== undefined) {
    return { items: value as unknown[], length: (value as unknown[]).length };
  }
  if (isIterable(value) || isAsyncIterable(value)) return { items: value, length: null };
  const typedArray = shape.arrayClass === null ? '' : `a ${shape.arrayClass.name}, `;
  throw invalidValue(`${typedArray}an array or an iterable (${shortTypeName(shape.type)})`, value);
}

/** Whether the items must be awaited. A stream may also iterate at once, over only what has arrived. */
export function isAsyncSource(items: unknown): items is AsyncIterable<unknown> {
  return (
    isAsyncIterable(items) && (!isIterable(items) || typeof Reflect.get(items, 'on') === 'function')
  );
}

export function needsAsync({ length }: Pick<ListShape, 'length'>): Error {
  return failure(
    'INVALID_VALUE',
    length === null
      ? 'an async iterable or a stream can be written only by storeAsync'
      : 'only a vector takes an async iterable or a stream; collect the items of an array first',
  );
}

// An iterator or a stream can be read only once, and then passes for an empty one. Storing a value
// again after a failure would so replace a good file with nothing.
const unusable = new WeakMap<object, string>();

export const ALREADY_READ = 'the stream or iterator has already been read; make a new one';

export function whyUnusable(items: object): string | undefined {
  return unusable.get(items);
}

export function markUnusable(items: object, reason: string): void {
  if (!unusable.has(items)) unusable.set(items, reason);
}

/** Notes that a source is being read, if it can be read only once, and refuses it the second time. */
export function readOnce<Items extends object>(items: Items, isStream: boolean = false): Items {
  if (!isStream && (Array.isArray(items) || typeof Reflect.get(items, 'next') !== 'function'))
    return items;
  const reason = unusable.get(items);
  if (reason !== undefined) throw failure('INVALID_VALUE', reason);
  unusable.set(items, ALREADY_READ);
  return items;
}
