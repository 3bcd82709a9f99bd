import type { Description } from '../types/description.js';

const MAX_TYPES = 64;

/** Types that were used lately. Using one again reuses its hashes and its compiled codecs. */
export class RecentTypes {
  readonly #types = new Map<string, Description>();

  /** The type under a key, which `make` gives if it is not there. */
  obtain(key: string, make: () => Description): Description {
    let type = this.#types.get(key);
    if (type === undefined) {
      type = make();
      if (this.#types.size === MAX_TYPES) this.#types.delete(this.#types.keys().next().value!);
      this.#types.set(key, type);
    }
    return type;
  }
}
