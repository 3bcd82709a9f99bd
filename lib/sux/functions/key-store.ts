// Keeps the bytes of a builder's keys outside the heap. Each attempt at a solution hashes them anew,
// and an iterator gives them only once.

import { equalBytes } from '../../support/bytes.js';
import { addErrorContext, failure, within } from '../../support/errors.js';
import { allocating } from '../../support/typed-arrays.js';
import { badItem } from '../common/checks.js';
import { newWords } from '../common/words.js';
import {
  KeyBatch,
  type KeyForm,
  type PackedKeys,
  describeKey,
  expectedKey,
  formOf,
  keyForm,
} from './keys.js';
import { SIGNATURE_WORDS, type Signer } from './signatures.js';

/** With more, a position among the signatures' words would pass 31 bits. */
const MAX_KEYS = 500_000_000;

const MAX_I64 = 2n ** 63n - 1n;

export class KeyStore {
  count: number = 0;
  form: KeyForm;
  readonly #infers: boolean;
  #needsU64: boolean = false;
  readonly #batch: KeyBatch = new KeyBatch();
  readonly #full: PackedKeys[] = [];
  /** The position of the first key of each full batch. */
  readonly #starts: number[] = [];

  /** With no `keyType`, the keys decide. */
  constructor(keyType: unknown) {
    this.#infers = keyType === undefined;
    this.form = keyForm(this.#infers ? 'str' : keyType);
  }

  add(key: unknown): void {
    if (this.count === MAX_KEYS) {
      throw addErrorContext(failure('LIMIT', `the builder takes at most ${MAX_KEYS} keys`));
    }
    if (this.#infers) this.#infer(key);
    this.#batch.add(key, this.form, this.count++);
    if (this.#batch.isFull) this.#flush();
  }

  signatures(signer: Signer): Int32Array {
    this.#flush();
    const signatures = newWords((SIGNATURE_WORDS / 2) * this.count);
    this.#full.forEach((keys, i) =>
      signer.signAll(keys, signatures.subarray(SIGNATURE_WORDS * this.#starts[i]!)),
    );
    return signatures;
  }

  /** Throws if two keys are equal. `positions` are those of the keys to compare. */
  checkDistinct(positions: Int32Array, signatures: Int32Array): void {
    const mask = -1 >>> Math.clz32(2 * positions.length);
    const table = new Int32Array(mask + 1).fill(-1);
    for (const position of positions) {
      const [low, high] = [SIGNATURE_WORDS * position, SIGNATURE_WORDS * position + 2];
      let slot = signatures[low]! & mask;
      for (let other; (other = table[slot]!) >= 0; slot = (slot + 1) & mask) {
        if (signatures[SIGNATURE_WORDS * other + 2] !== signatures[high]) continue;
        const bytes = this.#bytesAt(position);
        if (!equalBytes(bytes, this.#bytesAt(other))) continue;
        const message = `a key is repeated: ${describeKey(bytes, this.form)} is at position ${other} too`;
        throw addErrorContext(within(failure('INVALID_VALUE', message), position));
      }
      table[slot] = position;
    }
  }

  #infer(key: unknown): void {
    if (this.count === 0) this.form = formOf(key);
    if (this.form.name !== 'u64') return;
    if (typeof key === 'bigint' && key > MAX_I64) this.#needsU64 = true;
    if ((typeof key !== 'number' && typeof key !== 'bigint') || !(key < 0)) return;
    if (this.#needsU64) throw badItem(expectedKey(this.form), key, this.count);
    // The keys so far have the same bytes in either type.
    this.form = formOf(key);
  }

  #flush(): void {
    if (this.#batch.count === 0) return;
    this.#starts.push(this.count - this.#batch.count);
    const { bytes, ends } = this.#batch.take();
    this.#full.push(allocating('the keys', () => ({ bytes: bytes.slice(), ends: ends.slice() })));
  }

  #bytesAt(position: number): Uint8Array {
    const batch = this.#starts.findLastIndex((start) => start <= position);
    const { bytes, ends } = this.#full[batch]!;
    const index = position - this.#starts[batch]!;
    return bytes.subarray(ends[index - 1] ?? 0, ends[index]);
  }
}
