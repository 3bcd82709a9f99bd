import { ITERATOR_PROTOTYPE } from '../../support/iterables.js';

export interface Items<T> {
  readonly length: number;
  item(index: number): T;
}
export class SeqIterator<T> implements IterableIterator<T> {
  readonly #items: Items<T>;
  #next = 0;

  constructor(items: Items<T>) {
    this.#items = items;
  }

  next(): IteratorResult<T, undefined> {
    // One result object for both cases lets V8 do without it.
    const done = this.#next >= this.#items.length;
    return { done, value: done ? undefined : this.#items.item(this.#next++) } as IteratorResult<
      T,
      undefined
    >;
  }

  [Symbol.iterator](): this {
    return this;
  }

  static {
    Object.setPrototypeOf(this.prototype, ITERATOR_PROTOTYPE);
  }
}
