// The keys that some objects have in common, and a quick way to make such an object.

import { Program, canGenerate, keyLiteral } from '../../codec/shape/program.js';
import { type Fields, setProperty } from '../../codec/shape/values.js';
import { BoundedCache } from '../../support/bounded-cache.js';
import { checkNoRepeats } from '../map/slots.js';

type Maker = (values: unknown[], from: number) => object;

/** Generating a literal costs about as much as making this many objects without one. */
const USES_BEFORE_LITERAL = 24;

/** Code holds a copy of each key, and any number of key lists may share one that is long. */
const MAX_LITERAL_KEY_UNITS = 256;

/** A program opens the same kind of data again and again, and its code is then already compiled. */
const makers = new BoundedCache<Maker | null>(1024);

function isShort(key: string): boolean {
  return key.length <= MAX_LITERAL_KEY_UNITS;
}

function generateMaker(keys: readonly string[]): Maker | null {
  const program = new Program();
  // Only as a computed key does `__proto__` make a property.
  const entries = keys.map(
    (key, i) => `${key === '__proto__' ? '["__proto__"]' : keyLiteral(key)}: values[from + ${i}]`,
  );
  program.add(`return { ${entries.join(', ')} };`);
  return program.compile<Maker>('values, from') ?? null;
}

export class KeyList {
  readonly keys: readonly string[];
  #positions: Map<string, number> | undefined;
  #maker: Maker | null = null;
  #uses = 0;

  constructor(keys: readonly string[]) {
    this.keys = keys;
  }

  /** It also checks that no key repeats. */
  get positions(): ReadonlyMap<string | symbol, number> {
    if (this.#positions !== undefined) return this.#positions;
    const positions = new Map<string, number>();
    for (let i = 0; i < this.keys.length; i++) positions.set(this.keys[i]!, i);
    checkNoRepeats(positions.size, this.keys);
    return (this.#positions = positions);
  }

  /** The object whose values are those from a position on. */
  make(values: unknown[], from: number): object {
    if (this.#maker !== null) return this.#maker(values, from);
    const { keys } = this;
    if (++this.#uses === USES_BEFORE_LITERAL && canGenerate() && keys.every(isShort))
      this.#maker = makers.obtain(JSON.stringify(keys), () => generateMaker(keys));
    const object: Fields = {};
    for (let i = 0; i < keys.length; i++) setProperty(object, keys[i]!, values[from + i]);
    return object;
  }
}
