// Looks after the sources that wait for their turn to be written. Left alone, a stream that fails
// ends the process, and readline and a child process's output drop what nobody has asked for yet.

import type { Readable } from 'node:stream';
import { nextTurn } from '#platform';
import type { Shape } from '../../codec/shape/shape.js';
import { choiceOf } from '../../codec/shape/values.js';
import {
  ALREADY_READ,
  type Streams,
  isAsyncSource,
  markUnusable,
  whyUnusable,
} from '../../codec/write/item-source.js';
import { SizedIterable } from '../../support/iterables.js';
import { trackListeners } from './listeners.js';
import {
  type AsyncSource,
  abandon,
  asyncIteratorOf,
  beginEarly,
  endEarly,
  isEmitter,
  isLineReader,
} from './streams.js';

/** Streams are fields, or items of short arrays. A longer search would hold up the event loop. */
const MAX_ITEMS = 10_000;

const LEAKED =
  'the stream gave data to another listener before its turn to be written; pass the end of a pipeline instead';

/** A part of a value, and the shape that it will be written as. */
type TypedValue = readonly [shape: Shape, value: unknown];

/** It runs no getter and no trap, since the writer will. */
function dataAt(object: unknown, key: string | number): unknown {
  if (typeof object !== 'object' || object === null) return undefined;
  if (process.getBuiltinModule('node:util/types').isProxy(object)) return undefined;
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

/** The items that one search may still look at. */
interface Budget {
  items: number;
}

function itemsIn(value: unknown, budget: Budget): unknown[] {
  if (!Array.isArray(value) || value.length > budget.items) return [];
  budget.items -= value.length;
  return Array.from({ length: value.length }, (_, i) => dataAt(value, i));
}

function partsIn(shape: Shape, value: unknown, budget: Budget): TypedValue[] {
  switch (shape.kind) {
    case 'padded':
      return [[shape.inner, value]];
    case 'record':
      return shape.members.map((member) => [member.shape, dataAt(value, member.key)]);
    case 'list':
      return shape.item.isLong ? itemsIn(value, budget).map((item) => [shape.item, item]) : [];
    case 'choice': {
      const { payloadKey } = choiceOf(shape);
      const { payload } =
        shape.form === 'tagged'
          ? (shape.alternatives.find(({ key }) => key === dataAt(value, 'tag')) ?? {})
          : shape.alternatives.at(-1)!;
      if (!payload) return [];
      return [[payload, payloadKey === undefined ? value : dataAt(value, payloadKey)]];
    }
    case 'transform': {
      const nested = shape.type.nested?.(value, budget.items, dataAt);
      if (nested !== undefined) return itemsIn(nested, budget).map((part) => [shape, part]);
      return [[shape.inner, shape.type.children?.(value, budget.items, dataAt)]];
    }
    default:
      return [];
  }
}

function keepData(stream: Readable): void {
  if (stream.listenerCount('data') > 0) {
    // To pause it could stall an earlier field, if that is what listens.
    stream.prependOnceListener('data', () => markUnusable(stream, LEAKED));
    return;
  }
  // Node drains the output of a child process that has ended, even if nobody is reading it yet.
  stream.once('resume', () => stream.listenerCount('data') === 0 && stream.pause());
}

export class WaitingStreams implements Streams {
  readonly open = asyncIteratorOf;
  readonly abandon = abandon;
  readonly #sources = new Set<AsyncSource>();
  readonly #releases: (() => void)[] = [];

  /** Keeps the data and the errors of the sources in a value, except in what a user's transform is given. */
  watch(shape: Shape, value: unknown): void {
    const pending: TypedValue[] = [[shape, value]];
    const budget = { items: MAX_ITEMS };
    for (const [inner, given] of pending) {
      if (!inner.isLong || typeof given !== 'object' || given === null) continue;
      const part: unknown = given instanceof SizedIterable ? given.items : given;
      const takesSource = inner.kind === 'list' || inner.kind === 'transform';
      if (takesSource && isAsyncSource(part)) this.#add(part);
      else pending.push(...partsIn(inner, part, budget));
    }
  }

  /** One whose turn has come is left to its writer, which may be another store's. */
  abandonAll(): void {
    for (const source of this.#sources) if (whyUnusable(source) !== ALREADY_READ) abandon(source);
  }

  /** Takes away the listeners that `watch` added. */
  async release(): Promise<void> {
    this.#sources.forEach(endEarly);
    for (const release of this.#releases) release();
    // A destroyed stream keeps them until it has closed, which for most takes less than a turn.
    if (this.#releases.length > 0) await nextTurn();
  }

  #add(source: AsyncSource): void {
    if (this.#sources.has(source)) return;
    this.#sources.add(source);
    if (!isEmitter(source)) return;
    const listen = (): void => {
      source.on('error', () => {});
      if (!isLineReader(source) && 'prependOnceListener' in source) keepData(source as Readable);
    };
    this.#releases.push(trackListeners(source, listen));
    if (isLineReader(source)) beginEarly(source);
  }
}
