import { Seq } from '../../codec/seq/seq.js';
import { FOOTPRINT, type Footprint, type Span } from '../../support/footprint.js';
import { forwardToOriginal, originalOf } from '../../support/originals.js';
import type { Cursor } from './cursor.js';

/** The selected rows of a table, or their values in one column. */
export class Rows<T> extends Seq<T> {
  readonly #cursor: Cursor;

  /** @internal */
  constructor(cursor: Cursor) {
    super(cursor.selection.length);
    this.#cursor = cursor;
  }

  /** @internal */
  item(index: number): T {
    if (!(#cursor in this)) return originalOf<Rows<T>>(this).item(index);
    return this.#cursor.item(index) as T;
  }

  /** @internal */
  override range(start: number, length: number): Seq<T> {
    return new Rows(this.#cursor.slice(start, length));
  }

  /** @internal */
  override [FOOTPRINT](): Footprint {
    const { reader, selection } = this.#cursor;
    const { indexes } = reader.stored;
    return {
      ...super[FOOTPRINT](),
      kind: Reflect.get(this, Symbol.toStringTag) as string,
      parts: {
        indexes: reader.plan.indexed.length > 0 ? indexes : undefined,
        selected: selection.ownRows,
      },
    };
  }

  /** @internal The batches that hold the rows. */
  spanOf(start: number, length: number): Span | undefined {
    const { reader, selection } = this.#cursor;
    const { batches, ends } = reader.stored;
    if (ends.length === 0) return undefined;
    if (!selection.isRange) return (batches as Seq<unknown>).spanOf(0, batches.length);
    const first = reader.positionOf(selection.rowAt(start));
    const last = reader.positionOf(selection.rowAt(start + length - 1));
    return (batches as Seq<unknown>).spanOf(first, last - first + 1);
  }

  static {
    forwardToOriginal(this, (self) => #cursor in self, ['item']);
  }
}
