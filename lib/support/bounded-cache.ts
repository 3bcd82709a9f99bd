/** The characters of all keys together. A key may be the whole description of a type. */
const MAX_KEY_CHARACTERS = 2 ** 20;

/** A cache for keys that files can choose. When it is full, it forgets its oldest entries. */
export class BoundedCache<Value> {
  readonly #values = new Map<string, Value>();
  readonly #maxEntries: number;
  #characters = 0;

  constructor(maxEntries: number) {
    this.#maxEntries = maxEntries;
  }

  /** The value under a key, which `make` gives if it is not there. */
  obtain(key: string, make: () => Value): Value {
    let value = this.#values.get(key);
    if (value === undefined) {
      value = make();
      this.#characters += key.length;
      this.#makeRoom();
      this.#values.set(key, value);
    }
    return value;
  }

  #makeRoom(): void {
    for (const oldest of this.#values.keys()) {
      if (this.#values.size < this.#maxEntries && this.#characters <= MAX_KEY_CHARACTERS) return;
      this.#values.delete(oldest);
      this.#characters -= oldest.length;
    }
  }
}
