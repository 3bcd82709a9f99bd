// Looks after the sources that wait for their turn to be written. Left alone, a stream that fails
// ends the process, and readline and a child process's output drop what nobody has asked for yet.

import type { Readable } from 'node:stream';
import { SizedIterable } from '../../support/iterables.js';
import type { ListShape, RecordShape, Shape } from '../../codec/shape/shape.js';
import {
  type AsyncSource,
  abandon,
  beginEarly,
  isAsyncSource,
  isClaimed,
  isEmitter,
  isLineReader,
  spoil,
} from './streams.js';
import { choiceOf } from '../../codec/shape/values.js';

/** Streams are fields, or items of short arrays. A longer search would hold up the event loop. */
const MAX_ITEMS = 10_000;

const LEAKED =
  'the stream gave data to another listener before its turn to be written; pass the end of a pipeline instead';

/** A part of a value, and the shape that it will be written as. */
type Place = readonly [shape: Shape, value: unknown];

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

function affords(budget: Budget, items: number): boolean {
  if (items > budget.items) return false;
  budget.items -= items;
  return true;
}

function itemsIn(value: unknown, budget: Budget): unknown[] {
  if (!Array.isArray(value) || !affords(budget, value.length)) return [];
  return Array.from({ length: value.length }, (_, i) => dataAt(value, i));
}

/** The places in what was given for a map, whose struct begins with its entries. */
function placesInMap({ members }: RecordShape, pairs: unknown, budget: Budget): Place[] {
  const { item: entry } = members[0]!.shape as ListShape;
  const { shape } = (entry as RecordShape).members[1]!;
  if (!shape.isLong) return [];
  if (!(pairs instanceof Map))
    return itemsIn(pairs, budget).map((pair) => [shape, dataAt(pair, 1)]);
  return affords(budget, pairs.size) ? Array.from(pairs.values(), (value) => [shape, value]) : [];
}

function placesIn(shape: Shape, value: unknown, budget: Budget): Place[] {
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
    case 'transform':
      return shape.type.role === 'map'
        ? placesInMap(shape.inner as RecordShape, value, budget)
        : [];
    default:
      return [];
  }
}

function keepData(stream: Readable): void {
  if (stream.listenerCount('data') > 0) {
    // To pause it could stall an earlier field, if that is what listens.
    stream.prependOnceListener('data', () => spoil(stream, LEAKED));
    return;
  }
  // Node drains the output of a child process that has ended, even if nobody is reading it yet.
  stream.once('resume', () => stream.listenerCount('data') === 0 && stream.pause());
}

export class WaitingSources {
  readonly #sources = new Set<AsyncSource>();

  /** Keeps the data and the errors of the sources in a value, short of those inside a transform's. */
  watch(shape: Shape, value: unknown): void {
    const places: Place[] = [[shape, value]];
    const budget = { items: MAX_ITEMS };
    for (const [inner, given] of places) {
      if (!inner.isLong || typeof given !== 'object' || given === null) continue;
      const part: unknown = given instanceof SizedIterable ? given.items : given;
      const takesSource = inner.kind === 'list' || inner.kind === 'transform';
      if (takesSource && isAsyncSource(part)) this.#add(part);
      else places.push(...placesIn(inner, part, budget));
    }
  }

  /** One whose turn has come is left to its writer, which may be another store's. */
  abandonAll(): void {
    for (const source of this.#sources) if (!isClaimed(source)) abandon(source);
  }

  #add(source: AsyncSource): void {
    if (this.#sources.has(source)) return;
    this.#sources.add(source);
    if (!isEmitter(source)) return;
    source.on('error', () => {});
    if (isLineReader(source)) beginEarly(source);
    else if ('prependOnceListener' in source) keepData(source as Readable);
  }
}
