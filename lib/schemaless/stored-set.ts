import { HOLDINGS, type Holdings } from '../holdings.js';
import { INSPECT, type InspectArguments, inspectSample } from '../inspect.js';
import type { StoredMap } from '../map/stored-map.js';

const MEMBERS = Symbol('members');

/** A set that looks its members up in the stored bytes. */
export class StoredSet<Member> implements ReadonlySet<Member> {
  // Not private, so that `assert.deepEqual` does not call any two sets equal.
  readonly [MEMBERS]: StoredMap<Member, null>;

  constructor(members: StoredMap<Member, null>) {
    this[MEMBERS] = members;
  }

  get size(): number {
    return this[MEMBERS].size;
  }

  has(member: Member): boolean {
    return this[MEMBERS].has(member);
  }

  keys(): SetIterator<Member> {
    return this[MEMBERS].keys();
  }

  values(): SetIterator<Member> {
    return this.keys();
  }

  *entries(): SetIterator<[Member, Member]> {
    for (const member of this.keys()) yield [member, member];
  }

  [Symbol.iterator](): SetIterator<Member> {
    return this.keys();
  }

  forEach(
    visit: (member: Member, again: Member, set: ReadonlySet<Member>) => void,
    thisArg?: unknown,
  ): void {
    for (const member of this.keys()) visit.call(thisArg, member, member, this);
  }

  [HOLDINGS](): Holdings {
    return this[MEMBERS][HOLDINGS]();
  }

  [INSPECT](...args: InspectArguments): string {
    const sample = (count: number): object =>
      new Set(this[MEMBERS].firstPairs(count).map(([member]) => member));
    return inspectSample(`StoredSet(${this.size})`, this.size, sample, ...args);
  }
}
