import { inspectSample } from '#platform';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import { INSPECT, type InspectArguments, lazyMark } from '../../support/inspect.js';
import { VIEW_OF } from '../../support/marks.js';
import { ORIGINAL, forwardToOriginal, tagClass } from '../../support/originals.js';
import type { StoredMap } from '../map/stored-map.js';

/** A set that looks its members up in the stored bytes. */
export class StoredSet<Member> implements ReadonlySet<Member> {
  readonly lazy: symbol = lazyMark();
  readonly [ORIGINAL] = (): object => this;
  readonly #stored: StoredMap<Member, unknown>;

  constructor(members: StoredMap<Member, unknown>) {
    this.#stored = members;
  }

  get size(): number {
    return this.#stored.size;
  }

  has(member: Member): boolean {
    return this.#stored.has(member);
  }

  keys(): SetIterator<Member> {
    return this.#stored.keys();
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

  [FOOTPRINT](): Footprint {
    return this.#stored[FOOTPRINT]();
  }

  [INSPECT](...args: InspectArguments): string {
    const sample = (count: number): object =>
      new Set(this.#stored.firstPairs(count).map(([member]) => member));
    return inspectSample(`StoredSet(${this.size})`, this.size, sample, ...args);
  }

  static {
    Object.defineProperty(this.prototype, VIEW_OF, { value: 'set' });
    tagClass(this, 'StoredSet');
    forwardToOriginal(this, (self) => #stored in self);
  }
}
