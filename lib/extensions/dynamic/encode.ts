// Encodes any storable value. It keeps a stack of its own, as JSON may nest deeper than calls can.

import { copyBytes } from '#platform';
import { checkUnchanged } from '../../codec/bytes/output.js';
import type { Seq } from '../../codec/seq/seq.js';
import { encodeText } from '../../codec/write/write-string.js';
import { latin1Bytes, utf16Bytes } from '../../support/bytes.js';
import { type PathStep, failure, within } from '../../support/errors.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { flattened } from '../../support/iterables.js';
import { MAX_MAP_SIZE, MAX_VALUE_DEPTH, valueTooDeep } from '../../support/limits.js';
import { Spare } from '../../support/spare.js';
import { type NumberArray, checkAttached } from '../../support/typed-arrays.js';
import { paddingTo } from '../../types/c-layout.js';
import { Ancestors, MAX_PATH_STEPS } from '../ancestors.js';
import { ARRAY_NAMES, type ArrayName, cycle, kindOfObject, unstorable } from '../kinds.js';
import { SlotsBuilder } from '../map/slots-builder.js';
import { appendPropertyName } from './keys.js';
import * as tags from './tags.js';

/** A string of up to this many UTF-16 units takes under 128 bytes of UTF-8. */
const SHORT_UNITS = 42;

const COPIED_BYTES = 2 ** 16;

/** A container that is being written. */
class Frame {
  tag = 0;
  value: object = this;
  /** An array's items, an object's keys, a set's members, or a map's keys and values in turn. */
  parts: ArrayLike<unknown> = [];
  length = 0;
  next = 0;
  head = 0;
  firstSample = 0;

  /** The step to the part being written. */
  get steps(): PathStep[] {
    const index = this.next - 1;
    if (this.tag === tags.OBJECT) return [this.parts[index] as string];
    return this.tag === tags.MAP
      ? ['entries', index >> 1, index % 2 === 0 ? 'key' : 'value']
      : [index];
  }
}

class Encoder {
  readonly #out = new GrowingBytes();
  readonly #frames: Frame[] = [];
  #depth = 0;
  /** How far past a multiple of eight the bytes will begin in the file. */
  #shift = 0;
  readonly #ancestors = new Ancestors();
  /** The samples of all open containers, innermost last. */
  readonly #samples: number[] = [];

  get capacity(): number {
    return this.#out.bytes.length;
  }

  encode(root: unknown, shift: number): Uint8Array {
    this.#shift = shift;
    this.#out.length = 0;
    try {
      this.#value(root);
      while (this.#depth > 0) this.#advance(this.#frames[this.#depth - 1]!);
    } catch (error) {
      const path = this.#frames
        .slice(0, Math.min(this.#depth, MAX_PATH_STEPS))
        .flatMap((frame) => frame.steps);
      throw path.reduceRight(within, error);
    }
    return this.#out.used();
  }

  /** Writes the parts of the innermost container, up to its end or to one that is a container too. */
  #advance(frame: Frame): void {
    const { tag, parts, length, value } = frame;
    const depth = this.#depth;
    const isSampled = tags.sampleCount(tag, length) > 0;
    while (frame.next < length) {
      const index = frame.next++;
      if (isSampled && index % tags.SAMPLE_STRIDE === 0)
        this.#samples.push(this.#out.length - frame.head);
      if (tag === tags.OBJECT) {
        this.#string(parts[index] as string);
        this.#value((value as Record<string, unknown>)[parts[index] as string]);
      } else {
        this.#value(Array.isArray(parts) ? parts[index] : (parts as Seq<unknown>).item(index));
      }
      if (this.#depth !== depth) return;
    }
    this.#close(frame);
  }

  #value(value: unknown): void {
    if (typeof value === 'string') return this.#string(value);
    if (typeof value === 'number') return this.#number(value);
    if (typeof value === 'object' && value !== null) return this.#object(value);
    if (typeof value === 'bigint') return this.#sized(tags.BIGINT, latin1Bytes(value.toString(16)));
    if (typeof value !== 'boolean' && value !== null) throw unstorable(value);
    this.#tag(value === null ? tags.NULL : value ? tags.TRUE : tags.FALSE, 0);
  }

  /** Writes a tag, and returns the position of the `size` bytes after it. */
  #tag(tag: number, size: number): number {
    const at = this.#out.claim(1 + size);
    this.#out.bytes[at] = tag;
    return at + 1;
  }

  #number(value: number): void {
    if (!Object.is(value | 0, value)) return this.#float(tags.FLOAT, value);
    if (value >= 0 && value < tags.SMALL_INTEGERS)
      return void this.#tag(tags.SMALL_INTEGER + value, 0);
    const at = this.#tag(tags.INT32, 4);
    this.#out.view.setInt32(at, value, true);
  }

  #float(tag: number, value: number): void {
    const at = this.#tag(tag, 8);
    this.#out.view.setFloat64(at, value, true);
  }

  #string(text: string): void {
    const out = this.#out;
    const head = out.length;
    const units = text.length;
    const isShort = units <= SHORT_UNITS;
    const start = head + (isShort ? 1 : tags.SIZED_HEAD_BYTES);
    out.reserve(start - head + 3 * units);
    try {
      out.length = encodeText(out, start, text, units);
    } catch (error) {
      if (text.isWellFormed()) throw error;
      return this.#sized(tags.UTF16, utf16Bytes(text));
    }
    out.bytes[head] = isShort ? out.length - start : tags.STRING;
    if (!isShort) this.#fillSize(head);
  }

  #sized(tag: number, bytes: Uint8Array): void {
    const head = this.#tag(tag, 4) - 1;
    this.#out.append(bytes);
    this.#fillSize(head);
  }

  #fillSize(head: number): void {
    const { length, view } = this.#out;
    if (length >= 2 ** 32) {
      throw failure(
        'LIMIT',
        'data that no ordinary type fits passes the limit of 4 GiB; move its large parts out of the irregular ones',
      );
    }
    view.setUint32(head + 1, length - head - tags.SIZED_HEAD_BYTES, true);
  }

  #object(value: object): void {
    const kind = kindOfObject(value);
    if (kind === 'object') return this.#open(tags.OBJECT, value, Object.keys(value));
    if (kind === 'array') return this.#open(tags.ARRAY, value, value as unknown[]);
    // Only the ε-copy of a map or a set can be so large. In irregular data, no reader could give it back.
    if ((kind === 'set' || kind === 'map') && (value as Set<unknown>).size > MAX_MAP_SIZE) {
      throw failure(
        'LIMIT',
        `a Map or a Set in irregular data passes the limit of ${MAX_MAP_SIZE} keys; move it out of that part`,
      );
    }
    if (kind === 'set') return this.#open(tags.SET, value, [...(value as Set<unknown>)]);
    if (kind === 'map')
      return this.#open(tags.MAP, value, [...flattened(value as Map<unknown, unknown>)]);
    if (kind === 'date') return this.#float(tags.DATE, (value as Date).getTime());
    if (kind === undefined) throw unstorable(value);
    this.#numbers(kind, value as NumberArray);
  }

  #numbers(name: ArrayName, array: NumberArray): void {
    checkAttached(array);
    const padding = paddingTo(
      array.BYTES_PER_ELEMENT,
      this.#shift + this.#out.length + tags.SIZED_HEAD_BYTES + 2,
    );
    const at = this.#tag(tags.NUMBERS, 6 + padding);
    this.#out.bytes.set([ARRAY_NAMES.indexOf(name), padding, ...new Uint8Array(padding)], at + 4);
    this.#out.reserve(array.byteLength);
    this.#out.append(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    this.#fillSize(at - 1);
  }

  #open(tag: number, value: object, parts: ArrayLike<unknown>): void {
    if (!this.#ancestors.enter(value)) throw cycle();
    if (this.#depth === MAX_VALUE_DEPTH) throw valueTooDeep();
    const { length } = parts;
    const count = tag === tags.MAP ? length / 2 : length;
    const at = this.#tag(tag, count < tags.LONG_COUNT ? 5 : 9);
    this.#out.bytes[at + 4] = Math.min(count, tags.LONG_COUNT);
    if (count >= tags.LONG_COUNT) this.#out.view.setUint32(at + 5, count, true);
    const frame = (this.#frames[this.#depth++] ??= new Frame());
    frame.tag = tag;
    frame.value = value;
    frame.parts = parts;
    frame.length = length;
    frame.next = 0;
    frame.head = at - 1;
    frame.firstSample = this.#samples.length;
  }

  #close(frame: Frame): void {
    const { tag, parts, length, firstSample } = frame;
    this.#depth--;
    this.#ancestors.leave();
    checkUnchanged(parts.length, length);
    if (tag === tags.OBJECT && length > tags.MAX_UNHASHED_PROPERTIES)
      this.#hashTable(parts as string[]);
    if (this.#samples.length > firstSample) this.#words(this.#samples.splice(firstSample));
    this.#fillSize(frame.head);
    // The frame is kept for reuse, and must not keep the user's data alive.
    frame.value = frame;
    frame.parts = NO_PARTS;
  }

  #hashTable(keys: readonly string[]): void {
    const builder = new SlotsBuilder(appendPropertyName, keys.length);
    for (const key of keys) builder.add(key);
    const padding = paddingTo(4, this.#shift + this.#out.length);
    this.#out.append(new Uint8Array(padding));
    const slots = builder.finish();
    this.#out.append(new Uint8Array(slots.buffer));
    this.#words([slots.length, builder.seed]);
  }

  #words(words: readonly number[]): void {
    const at = this.#out.claim(4 * words.length);
    words.forEach((word, i) => this.#out.view.setUint32(at + 4 * i, word, true));
  }
}

const NO_PARTS: readonly unknown[] = [];

const spare = new Spare<Encoder>();

export function encodeDynamic(value: unknown, shift: number): Uint8Array {
  const encoder = spare.take() ?? new Encoder();
  const bytes = encoder.encode(value, shift);
  // The next value overwrites a kept encoder's bytes. Keeping a large one is not worth the copy.
  return bytes.length <= COPIED_BYTES && spare.keep(encoder, encoder.capacity)
    ? copyBytes(bytes)
    : bytes;
}
