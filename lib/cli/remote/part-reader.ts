// Reads a remote part of any size in bounded memory, for dump. A small part is copied. A large one
// becomes a list that fetches a slice of its items when it comes to them.

import type { Blocks } from '../../remote/blocks.js';
import type { Awaitable, Part } from '../../remote/parts/part.js';
import { Reading } from '../../remote/reading.js';
import { List, ListedObject, listOf } from '../dump/containers.js';
import { isIndex } from '../dump/key-order.js';

/** About the most that one copy takes of the file, and the most items that it has. */
const COPY_BYTES = 2 ** 22;
const COPY_ITEMS = 2 ** 16;

export const TOO_LARGE: unique symbol = Symbol('too large');

/** The items from one position up to another. */
type Copier = (from: number, to: number) => Promise<ArrayLike<unknown> | typeof TOO_LARGE>;

export class PartReader extends Reading {
  /** The part that each value from `printed` stands for, unless that is a copy. */
  readonly parts: WeakMap<object, Part> = new WeakMap();
  readonly #stats: { readonly bytes: number };
  /** During `ifSmall`: the count of fetched bytes at which it gives up. */
  #limit = Infinity;

  constructor(blocks: Blocks) {
    super(blocks);
    this.#stats = blocks.connection.stats;
  }

  override require(start: number, end: number): void {
    if (this.#limit < Infinity && end - start > COPY_BYTES) throw TOO_LARGE;
    super.require(start, end);
  }

  override attempt<Result>(task: () => Result): Result | Error {
    if (this.#stats.bytes > this.#limit) throw TOO_LARGE;
    return super.attempt(task);
  }

  /** Gives up on a copy as soon as it proves large. */
  async ifSmall<Result>(copy: () => Awaitable<Result>): Promise<Result | typeof TOO_LARGE> {
    this.#limit = this.#stats.bytes + 2 * COPY_BYTES;
    try {
      return await copy();
    } catch (error) {
      if (error === TOO_LARGE) return TOO_LARGE;
      throw error;
    } finally {
      this.#limit = Infinity;
      this.unpin();
    }
  }

  /** What the writer of JSON is given for a part. */
  async printed(part: Part | undefined): Promise<unknown> {
    if (part?.at === undefined || part.isCopy) return part?.value();
    const isLong = part.columns !== undefined || (await part.length!()) > COPY_ITEMS;
    const copy = isLong ? TOO_LARGE : await this.ifSmall(() => part.value());
    if (copy !== TOO_LARGE) return copy;
    const standIn = await this.inSlices(part);
    this.parts.set(standIn, part);
    return standIn;
  }

  async inSlices(part: Part): Promise<object> {
    if (part.columns !== undefined) return this.#rows(part, (row) => row);
    if (part.slice !== undefined) {
      return this.#list(
        await part.length!(),
        (from, to) => this.ifSmall(() => sliceOf(part, from, to)),
        async (position) => this.printed(await part.at!(position)),
      );
    }
    const list = await this.entries(part, (key, value) =>
      part.kind === 'set' ? key : [key, value],
    );
    return part.kind === 'map' || part.kind === 'set' ? list : new ListedObject(list);
  }

  column(table: Part, name: string): Promise<List> {
    return this.#rows(table, (row) => (row as Record<string, unknown>)[name]);
  }

  /** In the order in which they are stored. */
  async firstKeys(part: Part, count: number): Promise<unknown[]> {
    if (part.entries === undefined) return (await part.keys!()).slice(0, count);
    return this.each(Math.min(count, await part.length!()), part.entries.keyAt);
  }

  /** The entries of an object, a map or a set, each as `make` joins its key and its value. */
  async entries(part: Part, make: (key: unknown, value: unknown) => unknown): Promise<List> {
    const { entries, kind } = part;
    const length = await part.length!();
    const entryOf = async (key: unknown): Promise<unknown> =>
      make(key, await this.printed(await part.at!(key)));
    if (entries === undefined && kind !== undefined) {
      // A Map or a Set of irregular data has no positions, so it is copied whole.
      const all = (await part.value()) as Map<unknown, unknown>;
      return listOf(Array.from(all.entries(), ([key, value]) => make(key, value)))!;
    }
    if (entries === undefined) {
      const keys = await part.keys!();
      return new List(length, (at) => ({ next: () => ({ value: entryOf(keys[at++]) }) }));
    }
    const order = kind === 'dictionary' ? await this.#propertyOrder(part, length) : undefined;
    const keyAt = (at: number): unknown => entries.keyAt(order?.[at] ?? at);
    const copyAt = (at: number): unknown => make(keyAt(at), entries.valueAt(order?.[at] ?? at));
    return this.#list(
      length,
      (from, to) => this.ifSmall(() => this.each(to - from, (i) => copyAt(from + i))),
      async (at) => {
        const key = await this.run(() => keyAt(at));
        // A key that is an object cannot be looked up.
        return Object(key) === key ? this.run(() => copyAt(at)) : entryOf(key);
      },
    );
  }

  /** The positions of a dictionary's keys in the order of any object's, unless that is the stored one. */
  async #propertyOrder({ entries }: Part, length: number): Promise<Uint32Array | undefined> {
    let ranks: Uint32Array | undefined;
    for (let from = 0; from < length; from += COPY_ITEMS) {
      await this.each(Math.min(COPY_ITEMS, length - from), (i) => {
        const key = entries!.keyAt(from + i) as string;
        if (isIndex(key)) (ranks ??= new Uint32Array(length).fill(-1))[from + i] = Number(key);
      });
    }
    if (ranks?.every((rank, at) => at === 0 || ranks![at - 1]! <= rank) !== false) return undefined;
    return ranks.map((_, at) => at).toSorted((a, b) => ranks![a]! - ranks![b]! || a - b);
  }

  /** Even one row needs its whole batch, so no slice of a table is given up on. */
  async #rows(table: Part, pick: (row: unknown) => unknown): Promise<List> {
    const copy = async (from: number, to: number): Promise<unknown[]> =>
      Array.from(await sliceOf(table, from, to), pick);
    return this.#list(await table.length!(), copy, () => undefined);
  }

  /** The first item of each slice is a promise. `large` gives an item that is too large to copy. */
  #list(length: number, copy: Copier, large: (position: number) => unknown): List {
    const stats = this.#stats;
    return new List(length, function* (start) {
      let count = 1;
      let items: ArrayLike<unknown> = [];
      const fetchFrom = async (from: number): Promise<unknown> => {
        const before = stats.bytes;
        const tried = Math.min(count, length - from);
        const copied = await copy(from, from + tried);
        const cost = copied === TOO_LARGE ? Infinity : stats.bytes - before;
        if (cost > COPY_BYTES) count = Math.ceil(tried / 4);
        else if (cost < COPY_BYTES / 4) count = Math.min(4 * count, COPY_ITEMS);
        if (copied === TOO_LARGE && tried > 1) return fetchFrom(from);
        items = copied === TOO_LARGE ? [await large(from)] : copied;
        return items[0];
      };
      for (let from = start; ; from += items.length) {
        yield fetchFrom(from);
        for (let i = 1; i < items.length; i++) yield items[i];
      }
    });
  }
}

async function sliceOf(list: Part, from: number, to: number): Promise<ArrayLike<unknown>> {
  return (await (await list.slice!(from, to)).value()) as ArrayLike<unknown>;
}
