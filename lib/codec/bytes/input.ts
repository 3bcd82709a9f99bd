import { failure } from '../../support/errors.js';
import { paddingTo } from '../../types/c-layout.js';
import type { Conversion } from '../../types/description.js';
import { EmptyValueBudget } from '../shape/empty-values.js';
import { getLength } from '../shape/scalars.js';
import type { Shape } from '../shape/shape.js';
import { MemorySource, type Source } from './source.js';
import type { VectorIndex } from './vector-index.js';

/** The stored value that an ε-copy is part of. All its views share this, and it never changes. */
export interface Body {
  readonly source: MemorySource;
  readonly shape: Shape;
  readonly start: number;
  readonly file: string | undefined;
  /** The option `readOnly` of the call that loaded it. */
  readonly readOnly: boolean;
}

export interface RecentList {
  readonly shape: Shape;
  readonly start: number;
  readonly end: number;
  readonly view: unknown;
}

const MAX_PREFETCHED_BYTES = 512;

/** JavaScript can prefetch only by reading. The result goes here, or V8 would drop the read. */
const prefetched = new Uint8Array(1);

/**
 * A cursor over a source. Every read is checked against `size`. The views of an ε-copy share one: each
 * access begins with `restartAt`, and a user's code runs in the middle of one only inside `keepingPlace`.
 */
export class Input {
  bytes: Uint8Array;
  view: DataView;
  /** The offset in the source of the start of `bytes`. */
  base: number;
  /** The position in `bytes`, and the end of what may be read there. */
  pos: number;
  end: number;
  /** Where reading must stop. */
  size: number;
  readonly source: Source;

  /** The zero-sized values made so far. */
  emptyValues = 0;

  /** Lets a skip jump over long vectors. */
  readonly index: VectorIndex | null;
  /** `body` and `budget` are set only for an ε-copy. */
  readonly body: Body | null;
  readonly budget: EmptyValueBudget | null;

  /** The latest views of long lists, which read/read-list.ts gives out again. */
  readonly recentLists: RecentList[] = [];

  constructor(
    source: Source,
    offset: number,
    size: number = source.size,
    index: VectorIndex | null = null,
    body: Body | null = null,
  ) {
    const { bytes, view, base } = source.window(offset, 0);
    this.bytes = bytes;
    this.view = view;
    this.base = base;
    this.pos = offset - base;
    this.end = Math.min(bytes.length, size - base);
    this.size = size;
    this.source = source;
    this.index = index;
    this.body = body;
    this.budget = body && new EmptyValueBudget(size);
  }

  get offset(): number {
    return this.base + this.pos;
  }

  /** Moves to an offset that is at most `size`. */
  seek(offset: number): void {
    const pos = offset - this.base;
    // The `| 0` keeps the field a small integer, which V8 stores unboxed.
    if (pos >= 0 && pos <= this.end) this.pos = pos | 0;
    else this.#moveWindow(offset);
  }

  /** Begins an independent read at an offset, as each access to a lazy view does. */
  restartAt(offset: number): this {
    this.seek(offset);
    this.emptyValues = 0;
    return this;
  }

  /** Runs a conversion, which may use views that move this cursor, and then goes on from here. */
  keepingPlace(convert: NonNullable<Conversion['view']>, stored: unknown): unknown {
    const { offset, emptyValues } = this;
    const value = convert(stored as never, this.body!.file, this.body!.readOnly, this.body!);
    this.seek(offset);
    this.emptyValues = emptyValues;
    return value;
  }

  /** Makes reading stop at `size`, which is not before the position. */
  stopAt(size: number): void {
    this.size = size;
    this.end = Math.min(this.bytes.length, size - this.base) | 0;
  }

  /** Throws unless `count` more bytes are there. */
  require(count: number): void {
    const left = this.size - this.offset;
    if (count <= left) return;
    throw failure(
      'TRUNCATED',
      `${count} bytes are needed at byte ${this.offset}, but ${left} are left; the data is cut short or damaged, so get or store it again`,
    );
  }

  /** Brings a few more bytes into the window, and returns the new position. */
  refill(count: number): number {
    this.require(count);
    this.#moveWindow(this.offset, count);
    return this.pos;
  }

  /** Moves past a few bytes, and returns their position. It may replace `view`, so call it first. */
  claim(count: number): number {
    const at = this.pos + count > this.end ? this.refill(count) : this.pos;
    this.pos = at + count;
    return at;
  }

  skip(count: number): void {
    if (count <= this.end - this.pos) {
      this.pos = (this.pos + count) | 0;
    } else {
      this.require(count);
      this.#moveWindow(this.offset + count);
    }
  }

  /** Asks for the cache lines of the next bytes together, where reading would wait for each in turn. */
  prefetch(count: number): void {
    const { bytes, pos } = this;
    const last = Math.min(pos + Math.min(count, MAX_PREFETCHED_BYTES), this.end - 1) | 0;
    for (let at = last; at > pos; at -= 64) prefetched[0] = bytes[at]!;
  }

  pad(unit: number): void {
    if (unit > 1) this.skip(paddingTo(unit, this.base + this.pos));
  }

  readLength(): number {
    const at = this.claim(8);
    return getLength(this.view, at);
  }

  #moveWindow(offset: number, needed: number = 0): void {
    const { bytes, view, base } = this.source.window(offset, needed);
    this.bytes = bytes;
    this.view = view;
    this.base = base;
    this.pos = (offset - base) | 0;
    this.stopAt(this.size);
  }
}
