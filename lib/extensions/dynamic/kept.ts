// Each access to irregular data makes its views anew. What would then be costly to make again, such as
// the index of a large Map's keys, is kept for as long as the ε-copy is, up to a bound.

/** About the most memory that one ε-copy keeps so, unless its latest few parts alone take more. */
const MAX_BYTES = 2 ** 26;
const MIN_PARTS = 8;

/** What keeping a part costs, besides the part. */
const ENTRY_BYTES = 256;

class KeptParts {
  readonly #parts = new Map<number, { readonly value: unknown; readonly bytes: number }>();
  /** One iterator serves every eviction, as it also sees later keys. A new one would pass each deleted key again. */
  readonly #oldest = this.#parts.entries();
  #bytes = 0;

  obtain(offset: number, bytes: number, make: () => unknown): unknown {
    const known = this.#parts.get(offset);
    if (known !== undefined) return known.value;
    const value = make();
    this.#parts.set(offset, { value, bytes });
    this.#bytes += bytes;
    while (this.#bytes > MAX_BYTES && this.#parts.size > MIN_PARTS) {
      const [oldest, part] = this.#oldest.next().value!;
      this.#parts.delete(oldest);
      this.#bytes -= part.bytes;
    }
    return value;
  }
}

const byOwner = new WeakMap<object, KeptParts>();

/** What `make` gave for the part at an offset of an ε-copy's buffer. It takes about `bytes` of memory. */
export function kept<Value>(
  owner: object,
  offset: number,
  bytes: number,
  make: () => Value,
): Value {
  let parts = byOwner.get(owner);
  if (parts === undefined) byOwner.set(owner, (parts = new KeptParts()));
  return parts.obtain(offset, bytes + ENTRY_BYTES, make) as Value;
}
