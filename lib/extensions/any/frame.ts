// A container that `eps.any` is in the middle of writing.

import type { PathStep } from '../../support/errors.js';
import { KeyCollector } from '../map/key-collector.js';

import * as format from './format.js';

const NO_ITEMS: readonly unknown[] = [];

export class Frame {
  tag: number = format.ARRAY;
  /** The caller's object, by which a cycle is noticed. */
  source: object = this;
  /** The parts are the `items` up to `length`, or else come from the iterator. */
  items: readonly unknown[] = NO_ITEMS;
  length = 0;
  iterator: Iterator<unknown> | AsyncIterator<unknown> | undefined;
  /** The source of an iterator that must be awaited. */
  stream: AsyncIterable<unknown> | undefined;
  /** The keys of an object that gets a key list. */
  keys: readonly string[] | undefined;
  /** The keys so far of a dictionary, a Map or a Set, and the last of them. */
  table: KeyCollector | undefined;
  key: unknown;
  /** The parts that were begun, and those of them that are in finished pages. */
  count = 0;
  paged = 0;

  /** Whether the latest part is a key. */
  get isAtKey(): boolean {
    return this.table !== undefined && (this.tag === format.SET || this.count % 2 === 1);
  }

  /** The path to the latest part. */
  get steps(): PathStep[] {
    const position = Math.max(0, this.count - 1);
    if (this.tag === format.OBJECT) return [this.keys![position]!];
    if (this.tag === format.DICTIONARY) return this.isAtKey ? [] : [this.key as string];
    return this.tag === format.MAP
      ? ['entries', Math.floor(position / 2), this.isAtKey ? 'key' : 'value']
      : [position];
  }

  /** A frame is used again, and must not keep the caller's data alive. */
  clear(): void {
    this.source = this;
    this.items = NO_ITEMS;
    this.iterator = this.stream = this.keys = this.table = this.key = undefined;
  }
}
