// The properties of a large object. As in JSON.parse, a repeated key has its first place and its last
// value. Nothing is kept on the heap for a key, so there may be any number of them.

import { appendKey } from '../../extensions/any/keys.js';
import { SlotsBuilder } from '../../extensions/map/slots-builder.js';
import { allocating } from '../../support/typed-arrays.js';
import { type Large, partsOf } from './outline.js';
import { type PieceReader, Unread } from './piece-reader.js';

/** Each property of the text has three offsets: of its key, of its value, and of its end. */
const OFFSETS = 3;

/** Replaces the first offset of a property whose key came before. */
const REPEAT = -1;

const latest = new WeakMap<PieceReader, Properties>();

export class Properties {
  /** The number of different keys. */
  readonly size: number = 0;
  readonly #reader: PieceReader;
  readonly #object: Large;
  readonly #offsets: Float64Array;
  /** The values that are read in pieces, by the offset at which each begins. */
  readonly #largeValues = new Map<number, Large>();

  /** Each pass asks again, so the latest are kept: most often one object is nearly all the text. */
  static of(object: Unread): Properties {
    const kept = latest.get(object.reader);
    const properties =
      kept !== undefined && kept.#object === object.large ? kept : new Properties(object);
    latest.set(object.reader, properties);
    return properties;
  }

  private constructor({ reader, large }: Unread) {
    const { count } = large;
    this.#reader = reader;
    this.#object = large;
    this.#offsets = allocating(`${count} keys`, () => new Float64Array(OFFSETS * count));
    this.#findOffsets();
    const seen = new SlotsBuilder(appendKey, count);
    // Reading the keys does not count as progress of the pass.
    const { onRead } = reader;
    reader.onRead = (): void => {};
    for (let position = 0; position < count; position++) {
      const first = seen.add(this.#keyAt(position));
      if (first < 0) {
        this.size++;
      } else {
        this.#offsets.copyWithin(OFFSETS * first, OFFSETS * position, OFFSETS * (position + 1));
        this.#offsets[OFFSETS * position] = REPEAT;
      }
    }
    reader.onRead = onRead;
    seen.finish();
  }

  /** Each key with what `valueOf` makes of its position. */
  *pairs<Value>(valueOf: (position: number) => Value): Generator<[string, Value]> {
    for (let position = 0; position < this.#object.count; position++)
      if (this.#offsets[OFFSETS * position] !== REPEAT)
        yield [this.#keyAt(position), valueOf(position)];
  }

  /** A large value is given as `Unread`. */
  valueAt(position: number): unknown {
    const start = this.#offsets[OFFSETS * position + 1]!;
    const large = this.#largeValues.get(start);
    return large === undefined
      ? this.#reader.value(start, this.#offsets[OFFSETS * position + 2]!, this.#object)
      : new Unread(this.#reader, large);
  }

  #keyAt(position: number): string {
    const at = OFFSETS * position;
    const json = this.#reader.json(this.#offsets[at]!, this.#offsets[at + 1]!);
    const end = json.lastIndexOf('"');
    return json.includes('\\')
      ? (JSON.parse(json.slice(0, end + 1)) as string)
      : json.slice(1, end);
  }

  #findOffsets(): void {
    const offsets = this.#offsets;
    let at = 0;
    for (const piece of this.#object.pieces) {
      if (piece.kind === 'batch') {
        for (const [start, end] of partsOf(this.#reader.text, piece)) {
          offsets[at++] = start;
          if (at % OFFSETS === 2) offsets[at++] = end;
        }
      } else {
        offsets.set([piece.keyStart, piece.start, piece.end], at);
        at += OFFSETS;
        this.#largeValues.set(piece.start, piece);
      }
    }
  }
}
