/** A `Map` holds up to 2^24 keys, and a large value can have more objects. */
const SHARD_SIZE = 2 ** 23;

/** A map with no limit on its size, whose keys are each added once. */
export class LargeMap<Key, Value extends object | true> {
  readonly #shards: Map<Key, Value>[] = [new Map()];

  get(key: Key): Value | undefined {
    for (const shard of this.#shards) {
      const value = shard.get(key);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  add(key: Key, value: Value): void {
    if (this.#shards[0]!.size === SHARD_SIZE) this.#shards.unshift(new Map());
    this.#shards[0]!.set(key, value);
  }

  *[Symbol.iterator](): Generator<[Key, Value]> {
    for (const shard of this.#shards) yield* shard;
  }
}
