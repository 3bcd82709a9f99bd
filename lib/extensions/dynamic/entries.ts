// The entries of a large Map or Set in irregular data. The file has no table for them, so their keys
// are indexed in memory, as far as the look-ups so far have had to go.

import { checkMapSize } from '../../support/limits.js';
import type { StoredEntries } from '../lazy-collection.js';
import { isSameValue } from '../map/key-bytes.js';
import { type Container, type Cursor, SMALL_BYTES } from './cursor.js';
import { decodeWhole } from './decode.js';
import * as tags from './tags.js';

/** About the memory of a key in the index, and of a decoded value for each of its stored bytes. */
const INDEXED_KEY_BYTES = 80;
const DECODED_RATIO = 8;

/** What the entries need of the view that they are part of. */
interface DynamicView {
  readonly cursor: Cursor;
  valueAt(at: number, limit: number, isWalk: boolean): unknown;
  later<Result>(access: () => Result): Result;
}

/** All the views of one collection share this. */
class KeyIndex {
  readonly #cursor: Cursor;
  readonly #container: Container;
  /** Where each entry so far begins, and then the next one. */
  readonly #starts: number[];
  readonly #positions = new Map<unknown, number>();
  #indexed = 0;

  constructor(cursor: Cursor, container: Container) {
    this.#cursor = cursor;
    this.#container = container;
    this.#starts = [container.first];
  }

  startOf(position: number): number {
    const starts = this.#starts;
    const { tag, end } = this.#container;
    while (starts.length <= position) {
      const keyEnd = this.#cursor.endOf(starts.at(-1)!, end);
      starts.push(tag === tags.MAP ? this.#cursor.endOf(keyEnd, end) : keyEnd);
    }
    return starts[position]!;
  }

  find(key: unknown): number | undefined {
    const cursor = this.#cursor;
    const { count, end } = this.#container;
    let position = this.#positions.get(key);
    for (; position === undefined && this.#indexed < count; this.#indexed++) {
      const at = this.startOf(this.#indexed);
      const keyEnd = cursor.endOf(at, end);
      const stored = cursor.isContainer(at) ? this : cursor.leaf(at, keyEnd, false);
      // Nobody can look up a key that is an object.
      if (typeof stored === 'object' && stored !== null) continue;
      this.#positions.set(stored, this.#indexed);
      if (isSameValue(stored, key)) position = this.#indexed;
    }
    return position;
  }
}

export class DynamicEntries implements StoredEntries {
  readonly size: number;
  readonly #view: DynamicView;
  readonly #end: number;
  readonly #index: KeyIndex;
  /** The objects that look-ups gave, which the collection must hold once it is filled. */
  #given: Map<number, unknown> | undefined;

  constructor(view: DynamicView, container: Container) {
    const { cursor } = view;
    const { count, head, end } = container;
    checkMapSize(count);
    this.size = count;
    this.#view = view;
    this.#end = end;
    this.#index = cursor.keep(
      head,
      count * INDEXED_KEY_BYTES,
      () => new KeyIndex(cursor, container),
    );
  }

  find(key: unknown): number | undefined {
    return this.#view.later(() => this.#index.find(key));
  }

  keyAt(position: number): unknown {
    return this.#whole(this.#index.startOf(position));
  }

  valueAt(position: number): unknown {
    const value = this.#given?.get(position) ?? this.#view.later(() => this.#lookUp(position));
    if (typeof value === 'object') (this.#given ??= new Map()).set(position, value);
    return value;
  }

  walkedValueAt(position: number): unknown {
    return this.#given?.get(position) ?? this.#whole(this.#valueStart(position));
  }

  #valueStart(position: number): number {
    return this.#view.cursor.endOf(this.#index.startOf(position), this.#end);
  }

  #whole(at: number): unknown {
    const { cursor } = this.#view;
    return decodeWhole(cursor, at, cursor.endOf(at, this.#end), false);
  }

  /** Values are ordinary arrays and objects at every size, so a large one is made once and kept. */
  #lookUp(position: number): unknown {
    const { cursor } = this.#view;
    const at = this.#valueStart(position);
    const size = cursor.endOf(at, this.#end) - at;
    const tag = cursor.view.getUint8(at);
    if (tag !== tags.ARRAY && tag !== tags.OBJECT) return this.#view.valueAt(at, this.#end, false);
    if (size <= SMALL_BYTES) return this.#whole(at);
    return cursor.keep(at, size * DECODED_RATIO, () => this.#whole(at));
  }
}
