import { newNumbers } from '../../codec/read/read-list.js';
import type { Column } from '../../codec/seq/column.js';
import { ComputedSeq } from '../../codec/seq/computed-seq.js';
import { Seq } from '../../codec/seq/seq.js';
import { StridedSeq, type ZeroCopySeq } from '../../codec/seq/stored-seq.js';
import { arrayClassOf } from '../../codec/shape/scalars.js';
import type { Member, Shape } from '../../codec/shape/shape.js';
import { addErrorContext, failure, invalidValue, withErrorContext } from '../../support/errors.js';
import type { Span } from '../../support/footprint.js';
import { forwardToOriginal } from '../../support/originals.js';

function memberOf(item: Shape, key: PropertyKey): Member | undefined {
  if (item.kind !== 'record') return undefined;
  return item.members.find((member) => String(member.key) === String(key));
}

/** Items of a zero-copy type, from a file that lays them out in another way. */
export class EvolvedSeq<T> extends Seq<T> implements ZeroCopySeq<T> {
  readonly #stored: Seq<T>;
  readonly #evolved: Shape;
  readonly #expected: Shape;

  /** `stored` reads its items through `evolved`, which gives the values of `expected`. */
  constructor(stored: Seq<T>, evolved: Shape, expected: Shape) {
    super(stored.length);
    this.#stored = stored;
    this.#evolved = evolved;
    this.#expected = expected;
  }

  get bytes(): Uint8Array {
    throw addErrorContext(
      failure(
        'TYPE_HASH',
        'the file lays these items out for another version of their type, so it does not have their bytes; use field or column, or store it again',
      ),
    );
  }

  item(index: number): T {
    return this.#stored.item(index);
  }

  spanOf(start: number, length: number): Span | undefined {
    return this.#stored.spanOf(start, length);
  }

  override range(start: number, length: number): Seq<T> {
    return new EvolvedSeq(this.#stored.range(start, length), this.#evolved, this.#expected);
  }

  override slice(start?: number, end?: number): ZeroCopySeq<T> {
    return super.slice(start, end) as EvolvedSeq<T>;
  }

  field<Key extends keyof T>(key: Key): Seq<T[Key]> {
    this.#expectedShape(key);
    const stored = this.#stored;
    if (stored instanceof StridedSeq && memberOf(this.#evolved, key)) return stored.field(key);
    return new ComputedSeq(this.length, (index) => stored.item(index)[key], stored);
  }

  column<Key extends keyof T>(key: Key): Column<T[Key]> {
    const arrayClass = arrayClassOf(this.#expectedShape(key).type);
    if (arrayClass === null)
      throw addErrorContext(invalidValue('the name of a field that a typed array can hold', key));
    const stored = this.#stored;
    const member = memberOf(this.#evolved, key);
    if (stored instanceof StridedSeq && member && arrayClassOf(member.shape.type))
      return stored.column(key);
    const values = withErrorContext(() => newNumbers(arrayClass, this.length));
    this.field(key).forEach((value, i) => (values[i] = value as never));
    return { values, stride: 1 } as Column<unknown> as Column<T[Key]>;
  }

  #expectedShape(key: PropertyKey): Shape {
    const member = memberOf(this.#expected, key);
    if (member !== undefined) return member.shape;
    throw addErrorContext(invalidValue("the name of a field of the sequence's structs", key));
  }

  static {
    forwardToOriginal(this, (self) => #stored in self);
  }
}
