// One line of a report while it is being added up.

import { prependStep } from '../support/errors.js';
import { printable } from '../support/text.js';
import { MAX_FIELDS } from './estimates.js';

/** A property, or the position of an item. */
export type Key = string | number | symbol;

/** A line that stands for many values. No key is printed like one of these. */
export type Group = '[*]' | '(keys)' | '(values)' | '(others)';

function nameOf(key: Key): string {
  return typeof key === 'symbol' ? `[${printable(String(key), 60)}]` : prependStep(key, '');
}

export class Account {
  readonly name: string;
  readonly key: Key | undefined;
  kind = '';
  count = 0;
  length: number | undefined;
  isShared = false;
  /** Without those of the children. */
  heapBytes = 0;
  mappedBytes = 0;
  readonly children: Account[] = [];
  readonly #levelsBelow: number;
  #byKey: Map<Key, Account> | undefined;

  constructor(name: string, key: Key | undefined, levelsBelow: number) {
    this.name = name;
    this.key = key;
    this.#levelsBelow = levelsBelow;
  }

  /** The line of a part, or this line itself at the bottom of the tree. */
  child(key: Key): Account {
    if (this.#levelsBelow === 0) return this;
    const byKey = (this.#byKey ??= new Map<Key, Account>());
    let child = byKey.get(key);
    if (child !== undefined) return child;
    if (byKey.size === MAX_FIELDS) return this.group('(others)');
    byKey.set(key, (child = this.#add(nameOf(key), key)));
    return child;
  }

  group(name: Group): Account {
    if (this.#levelsBelow === 0) return this;
    return this.children.find((child) => child.name === name) ?? this.#add(name, undefined);
  }

  /** Notes one of the values that the line stands for. */
  record(kind: string, length: number | undefined): void {
    if (this.count++ === 0) this.kind = kind;
    else if (kind !== this.kind) this.kind = 'mixed';
    if (length !== undefined) this.length = (this.length ?? 0) + length;
  }

  #add(name: string, key: Key | undefined): Account {
    const child = new Account(name, key, this.#levelsBelow - 1);
    this.children.push(child);
    return child;
  }
}
