// Rust names for what a value only has keys for.

import { OWN_CRATE, toIdentifier } from '../types/identifier.js';

/** Names that the source of an inferred type needs for other things. */
const TAKEN = [
  'Map',
  'Entry',
  'Dynamic',
  'AlignedDynamic',
  'Option',
  'Vec',
  'String',
  'Box',
  'Self',
  'Epserde',
];

export class Names {
  readonly #used: Set<string>;

  constructor(taken: readonly string[] = TAKEN) {
    this.#used = new Set(taken);
  }

  /** The path of a struct, after the key that holds it. */
  struct(hint: string): string {
    const words = hint.match(/[A-Za-z\d]+/g) ?? [];
    const name = words
      .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
      .join('')
      .slice(-40);
    return `${OWN_CRATE}::${this.#unique(/^[A-Z]/.test(name) ? name : `Struct${name}`)}`;
  }

  /** The names of one struct's fields. Keys that are identifiers keep them. */
  static fields(keys: readonly string[]): string[] {
    const isKept = (key: string): boolean => toIdentifier(key)?.replace(/^r#/, '') === key;
    const names = new Names(keys.filter(isKept));
    return keys.map((key) => {
      if (isKept(key)) return key;
      const plain = key.replace(/\W/g, '_');
      return names.#unique(toIdentifier(plain) === undefined ? `field_${plain}` : plain);
    });
  }

  #unique(base: string): string {
    let name = base;
    for (let number = 2; this.#used.has(name); number++) name = `${base}${number}`;
    this.#used.add(name);
    return name;
  }
}
