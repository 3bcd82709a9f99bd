// Encodes a value in one pass. It keeps a stack of its own, so that it can stop anywhere: to yield its
// bytes, which bounds its memory, or to wait for a stream.

import { checkUnchanged } from '../../codec/bytes/output.js';
import type { Fields } from '../../codec/shape/values.js';
import {
  type Chunks,
  type Streams,
  awaitItems,
  checkItemCount,
  needsAsync,
  readOnce,
} from '../../codec/write/item-source.js';
import { failure, within } from '../../support/errors.js';
import { SizedIterable, flattened } from '../../support/iterables.js';
import { MAX_ANY_DEPTH, valueTooDeep } from '../../support/limits.js';
import { refuseOpaque } from '../../support/opaque.js';
import { type NumberArray, checkAttached } from '../../support/typed-arrays.js';
import { MAX_PATH_STEPS } from '../ancestors.js';
import { ARRAY_NAMES, type ArrayName, cycle } from '../kinds.js';
import { isSameValue } from '../map/key-bytes.js';
import { KeyCollector } from '../map/key-collector.js';
import { ObjectOfPairs, resolved, storedKindOf } from './classify.js';
import { Frame } from './frame.js';
import { appendKey, hashable } from './keys.js';
import { NodeWriter } from './node-writer.js';
import { Sharing } from './sharing.js';

import * as format from './format.js';

const PAGE_ITEMS = format.PAGE_ITEMS;

const CHUNK_BYTES = 2 ** 18;

/** Awaiting alone never lets the event loop turn, and yielding bytes does. */
const AWAITS_PER_CHUNK = 4096;

/** A typed array or an ArrayBuffer that is being copied. */
interface Binary {
  readonly source: ArrayBufferView;
  readonly size: number;
  readonly classNumber: number;
  done: number;
}

export class Encoder {
  readonly #nodes = new NodeWriter();
  readonly #sharing = new Sharing(this.#nodes);
  readonly #frames: Frame[] = [];
  #depth = 0;
  /** The words of the open containers' parts, innermost last. */
  #words = new Float64Array(4 * PAGE_ITEMS);
  #top = 0;
  /** The innermost list's page so far, while it may yet be packed: its numbers, items and columns. */
  readonly #numbers = new Float64Array(PAGE_ITEMS * format.MAX_COLUMNS);
  #held = 0;
  #columns = 0;
  #binary: Binary | undefined;
  #streams: Streams | null = null;

  get capacity(): number {
    return this.#nodes.out.bytes.length + this.#sharing.capacity;
  }

  *encode(value: unknown, streams: Streams | null): Chunks {
    this.#nodes.reset();
    this.#streams = streams;
    try {
      this.#value(value, '');
      yield* this.#run();
    } catch (error) {
      throw this.#fail(error);
    }
    // The root is an array of the value and of the two tables.
    for (const ends of [this.#sharing.stringEnds, this.#sharing.keyListEnds]) {
      this.#value(ends, '');
      yield* this.#run();
    }
    this.#nodes.slots(format.ARRAY, this.#words, 0, 3, 3);
    this.#sharing.reset();
    this.#top = 0;
    this.#streams = null;
    return this.#nodes.finish();
  }

  /** Goes on until every container is closed. */
  *#run(): Generator<BigUint64Array | Promise<unknown>, void, unknown> {
    const { out } = this.#nodes;
    let awaits = 0;
    while (this.#depth > 0 || this.#binary !== undefined) {
      const frame = this.#frames[this.#depth - 1];
      if (this.#binary !== undefined) {
        this.#copyPiece(this.#binary);
      } else if (frame!.stream === undefined) {
        this.#advance();
      } else {
        const depth = this.#depth;
        const take = (item: unknown): boolean => {
          this.#part(frame!, item);
          this.#advance();
          const isAtNextItem = this.#depth === depth && this.#binary === undefined;
          return ++awaits < AWAITS_PER_CHUNK && isAtNextItem && out.length < CHUNK_BYTES;
        };
        if (yield* awaitItems(frame!.iterator as AsyncIterator<unknown>, take)) this.#close(frame!);
      }
      if (out.length < CHUNK_BYTES && awaits < AWAITS_PER_CHUNK) continue;
      awaits = 0;
      yield* this.#nodes.drain();
    }
  }

  /** Writes parts until there is a reason to stop. */
  #advance(): void {
    const { out } = this.#nodes;
    while (this.#depth > 0 && out.length < CHUNK_BYTES && this.#binary === undefined) {
      const frame = this.#frames[this.#depth - 1]!;
      if (frame.iterator === undefined) {
        if (frame.count < frame.length) this.#part(frame, frame.items[frame.count]);
        else this.#close(frame);
      } else if (frame.stream === undefined) {
        const next = frame.iterator.next() as IteratorResult<unknown>;
        if (next.done) this.#close(frame);
        else this.#part(frame, next.value);
      } else {
        return;
      }
    }
  }

  #part(frame: Frame, value: unknown): void {
    const position = frame.count++;
    if (frame.keys !== undefined) return this.#value(value, frame.keys[position]!);
    if (position - frame.paged === PAGE_ITEMS) this.#endPage(frame, position, false);
    if (frame.table !== undefined) return this.#entryPart(frame, value, position);
    if (this.#held === position - frame.paged && this.#hold(value)) return;
    if (this.#held > 0) this.#release();
    this.#value(value, position);
  }

  #entryPart(frame: Frame, given: unknown, position: number): void {
    if (!frame.isAtKey)
      return this.#value(given, frame.tag === format.DICTIONARY ? (frame.key as string) : '');
    const converted = Object(given) === given ? resolved(given as object, '') : given;
    const key =
      typeof converted === 'function' || typeof converted === 'symbol' ? undefined : converted;
    frame.key = key;
    frame.table!.add(hashable(key, frame.tag === format.SET ? position : position / 2));
    if (typeof key === 'string' && key.length > format.MAX_SHARED_KEY_UNITS)
      this.#push(this.#nodes.string(key));
    else this.#resolvedValue(key);
  }

  /** Keeps a number or a short array of numbers for packing, if it is like those before it in the page. */
  #hold(value: unknown): boolean {
    const held = this.#held;
    if (typeof value === 'number') {
      if (held > 0 && this.#columns > 0) return false;
      this.#columns = 0;
      this.#numbers[this.#held++] = value;
      return true;
    }
    if (!Array.isArray(value)) return false;
    const columns = value.length;
    const fits = held > 0 ? columns === this.#columns : columns <= format.MAX_COLUMNS;
    if (!fits || columns === 0 || 'toJSON' in value || this.#depth >= MAX_ANY_DEPTH) return false;
    for (let i = 0; i < columns; i++) {
      const number: unknown = value[i];
      if (typeof number !== 'number') return false;
      this.#numbers[held * columns + i] = number;
    }
    this.#columns = columns;
    this.#held++;
    return true;
  }

  /** Writes what was held item by item, since the page has turned out to hold something else too. */
  #release(): void {
    const columns = this.#columns;
    for (let i = 0; i < this.#held; i++) {
      this.#push(
        columns === 0
          ? this.#nodes.number(this.#numbers[i]!)
          : this.#nodes.packed(this.#numbers.subarray(i * columns), columns, 0),
      );
    }
    this.#held = 0;
  }

  #push(word: number): void {
    if (this.#top === this.#words.length) {
      const grown = new Float64Array(2 * this.#top);
      grown.set(this.#words);
      this.#words = grown;
    }
    this.#words[this.#top++] = word;
  }

  /** Replaces the last words by that of a node which holds them. */
  #gather(tag: number, words: number, extent: number): void {
    const word = this.#nodes.slots(tag, this.#words, this.#top - words, this.#top, extent);
    this.#top -= words;
    this.#push(word);
  }

  /** Ends the page that ends at item `count`, and the branches that are then full, or all of them. */
  #endPage(frame: Frame, count: number, isLast: boolean): void {
    const items = count - frame.paged;
    if (this.#held > 0) this.#push(this.#nodes.packed(this.#numbers, items, this.#columns));
    else this.#gather(format.ARRAY, items, items);
    this.#held = 0;
    frame.paged = count;
    for (let part = PAGE_ITEMS; part < count; part *= PAGE_ITEMS) {
      const inBranch = ((count - 1) % (part * PAGE_ITEMS)) + 1;
      if (!isLast && inBranch < part * PAGE_ITEMS) return;
      if (inBranch > part) this.#gather(format.BRANCH, Math.ceil(inBranch / part), inBranch);
    }
  }

  #value(value: unknown, key: string | number): void {
    if (typeof value === 'string') return this.#push(this.#sharing.string(value));
    if (typeof value === 'number') return this.#push(this.#nodes.number(value));
    if (typeof value === 'object' && value !== null) {
      const { toJSON, next } = value as Fields;
      if (toJSON === undefined && typeof next !== 'function') {
        if (Array.isArray(value)) return this.#array(value);
        if (Object.getPrototypeOf(value) === Object.prototype && !(Symbol.asyncIterator in value))
          return this.#object(value);
      }
    } else if (typeof value !== 'function') {
      return this.#resolvedValue(value);
    }
    this.#resolvedValue(resolved(value, key));
  }

  #resolvedValue(value: unknown): void {
    if (typeof value === 'boolean') return this.#push(value ? format.TRUE : format.FALSE);
    if (value === null) return this.#push(format.NULL);
    if (typeof value === 'string' || typeof value === 'number') return this.#value(value, '');
    if (typeof value === 'bigint') return this.#push(this.#nodes.bigint(value));
    if (typeof value !== 'object') return this.#push(format.UNDEFINED);
    const kind = storedKindOf(value);
    switch (kind) {
      case 'array':
        return this.#array(value as unknown[]);
      case 'object':
        return this.#object(value);
      case 'date':
        return this.#push(this.#nodes.float(format.DATE, Date.prototype.getTime.call(value)));
      case 'map':
        return this.#collection(format.MAP, value, flattened(value as Map<unknown, unknown>));
      case 'set':
        return this.#collection(format.SET, value, (value as Set<unknown>).values());
      case 'pairs':
        return this.#collection(
          format.DICTIONARY,
          value,
          flattened((value as ObjectOfPairs).pairs),
        );
      case 'iterator':
      case 'stream':
        return this.#iterable(value, kind === 'stream');
      default:
        return this.#beginBinary(value, kind);
    }
  }

  #open(tag: number, source: object): Frame {
    const frames = this.#frames;
    for (let i = this.#depth - 1; i >= 0; i--) if (frames[i]!.source === source) throw cycle();
    if (this.#depth === MAX_ANY_DEPTH) throw valueTooDeep(MAX_ANY_DEPTH);
    const frame = (frames[this.#depth++] ??= new Frame());
    frame.tag = tag;
    frame.source = source;
    frame.count = frame.paged = 0;
    return frame;
  }

  #array(items: readonly unknown[]): void {
    if (items.length === 0) return this.#push(format.EMPTY_ARRAY);
    const frame = this.#open(format.ARRAY, items);
    frame.items = items;
    frame.length = items.length;
  }

  #object(object: object): void {
    const keys = Object.keys(object);
    if (keys.length === 0) return this.#push(format.EMPTY_OBJECT);
    if (keys.length > PAGE_ITEMS || !this.#sharing.hasRoomForKeyLists) {
      return this.#collection(
        format.DICTIONARY,
        object,
        propertiesOf(object as Fields, keys),
        keys.length,
      );
    }
    const frame = this.#open(format.OBJECT, object);
    frame.keys = keys;
    frame.length = keys.length;
    const values = Object.values(object);
    // A getter may have deleted a property.
    frame.items =
      values.length === keys.length ? values : keys.map((key) => (object as Fields)[key]);
  }

  #collection(tag: number, source: object, parts: Iterator<unknown>, size: number = 0): void {
    const frame = this.#open(tag, source);
    frame.iterator = parts;
    frame.table = new KeyCollector(appendKey, size, isSameValue);
  }

  #iterable(value: object, isStream: boolean): void {
    const items = (value instanceof SizedIterable ? value.items : value) as object;
    refuseOpaque(items);
    if (isStream && this.#streams === null) throw needsAsync({ length: null });
    // The frame comes last, as an error here is at the iterable and not inside it.
    const iterator = isStream
      ? this.#streams!.open(items as AsyncIterable<unknown>)
      : (readOnce(items) as Iterable<unknown>)[Symbol.iterator]();
    const frame = this.#open(format.ARRAY, value);
    frame.iterator = iterator;
    if (isStream) frame.stream = items as AsyncIterable<unknown>;
  }

  #close(frame: Frame): void {
    const { tag, count, table, source } = frame;
    if (tag === format.OBJECT) {
      this.#gather(tag, count, this.#sharing.keyList(frame.keys!));
    } else {
      if (frame.iterator === undefined) checkUnchanged(frame.items.length, count);
      if (source instanceof SizedIterable) checkItemCount(count, source.length);
      this.#endPage(frame, count, true);
      if (table !== undefined)
        this.#words[this.#top - 1] = this.#nodes.hashed(tag, table.finish(), table.seed);
    }
    frame.clear();
    this.#depth--;
  }

  #beginBinary(value: object, kind: string): void {
    const isBuffer = kind === 'ArrayBuffer';
    const source = isBuffer ? viewOfBuffer(value as ArrayBuffer) : (value as NumberArray);
    if (!isBuffer) checkAttached(source as NumberArray);
    const classNumber = isBuffer ? format.ARRAY_BUFFER : ARRAY_NAMES.indexOf(kind as ArrayName);
    this.#nodes.beginBinary();
    this.#binary = { source, size: source.byteLength, classNumber, done: 0 };
  }

  #copyPiece(binary: Binary): void {
    const { source, size, done } = binary;
    checkUnchanged(source.buffer.byteLength === 0 ? 0 : source.byteLength, size);
    const piece = Math.min(CHUNK_BYTES, size - done);
    this.#nodes.out.append(new Uint8Array(source.buffer, source.byteOffset + done, piece));
    binary.done += piece;
    if (binary.done < size) return;
    this.#push(this.#nodes.endBinary(binary.classNumber, size));
    this.#binary = undefined;
  }

  /** Closes the open iterators, and gives an error its path. */
  #fail(error: unknown): unknown {
    const open = this.#frames.slice(0, this.#depth);
    for (const { iterator, stream } of open.toReversed()) {
      if (stream !== undefined) this.#streams!.abandon(stream, iterator as AsyncIterator<unknown>);
      else closeQuietly(iterator as Iterator<unknown> | undefined);
    }
    return open
      .slice(0, MAX_PATH_STEPS)
      .flatMap((frame) => frame.steps)
      .reduceRight(within, error);
  }
}

function* propertiesOf(object: Fields, keys: readonly string[]): Generator<unknown> {
  for (const key of keys) {
    yield key;
    yield object[key];
  }
}

function viewOfBuffer(buffer: ArrayBuffer): DataView {
  try {
    return new DataView(buffer);
  } catch {
    throw failure(
      'INVALID_VALUE',
      'the ArrayBuffer has lost its memory: it was closed or transferred',
    );
  }
}

/** As when a loop over it throws, the first error is the one that counts. */
function closeQuietly(iterator: Iterator<unknown> | undefined): void {
  try {
    iterator?.return?.();
  } catch {
    return;
  }
}
