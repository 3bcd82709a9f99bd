import { INSPECT, type InspectArguments } from '../../support/inspect.js';
import { originalOf } from '../../support/originals.js';
import { misuse, notConstructible } from '../common/checks.js';
import { Structure } from '../common/structure.js';
import type { KeyType } from './keys.js';
import type { FunctionParts } from './parts.js';
import { Retrieval } from './retrieval.js';

/** How a {@link VFunc} is built. */
export interface FunctionOptions {
  /** The Rust type of the keys. By default, they decide: `'str'`, `'[u8]'`, `'u64'` or `'i64'`. */
  keyType?: KeyType | undefined;
}

/** How a {@link VFilter} or a {@link SignedFunc} is built. */
export interface FilterOptions extends FunctionOptions {
  /** From 1 to 64. One in 2^bits of the keys that were not given passes for one that was. */
  bits?: number | undefined;
}

/** What `VFunc`, `VFilter` and `SignedFunc` have. They answer for their keys without keeping them. */
export abstract class StaticFunction extends Structure {
  /** The number of keys. */
  readonly length: number = 0;
  /** The Rust type of the keys. */
  readonly keyType: KeyType;
  readonly #retrieval: Retrieval;

  /** @internal */
  constructor(parts: FunctionParts) {
    if (parts?.graph === undefined) throw notConstructible(new.target);
    super();
    this.length = parts.length;
    this.keyType = parts.form.name;
    this.#retrieval = new Retrieval(parts);
  }

  /** @internal Every query starts here, so it also serves a proxy or a copy. */
  get retrieval(): Retrieval {
    return #retrieval in this ? this.#retrieval : originalOf<StaticFunction>(this).retrieval;
  }

  /** Throws, as there are no keys to list. */
  [Symbol.iterator](): never {
    throw misuse(`a ${this.constructor.name} does not keep its keys, so it cannot list them`);
  }

  /** Throws, likewise. */
  override toJSON(): never {
    return this[Symbol.iterator]();
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    return { data: this.retrieval.data };
  }

  /** @internal */
  override noteFile(file: string): void {
    this.retrieval.data.noteFile(file);
  }

  /** @internal */
  clonedParts(): FunctionParts {
    return { ...this.retrieval, data: this.retrieval.data.clone() };
  }

  /** @internal */
  override [INSPECT](...[depth, options, print]: Partial<InspectArguments>): string {
    const { length, ...parameters } = Object.fromEntries(Object.entries(this));
    const name = `${this.constructor.name}(${length})`;
    return print === undefined || depth! < 0 ? name : `${name} ${print(parameters, options!)}`;
  }
}
