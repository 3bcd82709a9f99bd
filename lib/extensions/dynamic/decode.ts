// Makes the full copy of a dynamic value, with a stack of its own.

import { type Fields, setProperty } from '../../codec/shape/values.js';
import {
  MAX_VALUE_DEPTH,
  checkArrayLength,
  checkMapSize,
  checkObjectSize,
  valueTooDeep,
} from '../../support/limits.js';
import type { Container, Cursor } from './cursor.js';
import * as tags from './tags.js';

/** A container that is being filled. */
class Frame {
  readonly value: unknown[] | Fields | Map<unknown, unknown> | Set<unknown>;
  readonly tag: number;
  readonly end: number;
  /** The position of the next part, and how many are left. A key is a part, as is its value. */
  next: number;
  left: number;
  #key: unknown;

  constructor({ tag, count, first, end }: Container) {
    this.tag = tag;
    this.end = end;
    this.next = first;
    this.left = tag === tags.OBJECT || tag === tags.MAP ? 2 * count : count;
    if (tag === tags.ARRAY) checkArrayLength(count);
    else if (tag === tags.OBJECT) checkObjectSize(count);
    else checkMapSize(count);
    if (tag === tags.ARRAY || tag === tags.OBJECT) this.value = tag === tags.ARRAY ? [] : {};
    else this.value = tag === tags.MAP ? new Map() : new Set();
  }

  get wantsName(): boolean {
    return this.tag === tags.OBJECT && this.left % 2 === 0;
  }

  add(part: unknown): void {
    const { tag, value } = this;
    if (tag === tags.ARRAY) (value as unknown[]).push(part);
    else if (tag === tags.SET) (value as Set<unknown>).add(part);
    else if (this.left % 2 === 0) this.#key = part;
    else if (tag === tags.OBJECT) setProperty(value as Fields, this.#key as string, part);
    else (value as Map<unknown, unknown>).set(this.#key, part);
    this.left--;
  }
}

/** The value from `start` to `end`. Its typed arrays are views unless `copy`. */
export function decodeWhole(cursor: Cursor, start: number, end: number, copy: boolean): unknown {
  if (!cursor.isContainer(start)) return cursor.leaf(start, end, copy);
  const root = new Frame(cursor.container(start, end));
  const frames = [root];
  for (let frame: Frame | undefined = root; frame !== undefined; frame = frames.at(-1)) {
    if (frame.left === 0) {
      frames.pop();
      continue;
    }
    const at = frame.next;
    frame.next = cursor.endOf(at, frame.end);
    if (frame.wantsName) {
      frame.add(cursor.key(at, frame.next));
    } else if (cursor.isContainer(at)) {
      const inner = new Frame(cursor.container(at, frame.next));
      frame.add(inner.value);
      if (frames.push(inner) > MAX_VALUE_DEPTH) throw valueTooDeep();
    } else {
      frame.add(cursor.leaf(at, frame.next, copy));
    }
  }
  return root.value;
}
