// Writes a type as the JSON of a trailer's TYPE section. docs/format.md specifies it.

import { utf8Length } from '#platform';
import { checkTypeTextSize } from '../../support/limits.js';
import { memoize } from '../../support/memo.js';
import type { Constant, Derived, Description, FieldList } from '../../types/description.js';
import { toIdentifier } from '../../types/identifier.js';
import { pathOf } from '../../types/properties.js';

type Json = Record<string, unknown>;

/** Members that have their default are left out, as `undefined`. */
function unlessFalse<Value>(value: Value): Value | undefined {
  return value === false || value === null ? undefined : value;
}

class Printer {
  readonly #rows = new Map<string, number>();
  readonly #positions = new Map<Description, number>();

  print(root: Description): string {
    this.#position(root);
    return `[${[...this.#rows.keys()].join()}]`;
  }

  #position(type: Description): number {
    // A user's transform is code, which a file cannot hold.
    if (type.kind === 'transform' && type.role === undefined) return this.#position(type.item);
    if (!this.#positions.has(type)) {
      const row = JSON.stringify({ kind: type.kind, ...this.#members(type) });
      if (!this.#rows.has(row)) this.#rows.set(row, this.#rows.size);
      this.#positions.set(type, this.#rows.get(row)!);
    }
    return this.#positions.get(type)!;
  }

  #members(type: Description): Json {
    switch (type.kind) {
      case 'unit':
      case 'rangeFull':
        return {};
      case 'scalar':
        return {
          name: type.name,
          nonZero: unlessFalse(type.nonZero),
          asNumber: unlessFalse(type.asNumber),
        };
      case 'string':
        return { boxed: unlessFalse(type.boxed) };
      case 'phantom':
        return { item: this.#position(type.item) };
      case 'vec':
        return { item: this.#position(type.item), boxed: unlessFalse(type.boxed) };
      case 'array':
      case 'tuple':
        return { item: this.#position(type.item), length: type.length };
      case 'range':
        return { name: type.name, item: this.#position(type.item) };
      case 'standardEnum':
      case 'marker':
        return { name: type.name, args: type.args.map((argument) => this.#position(argument)) };
      case 'transform':
        return { role: type.role, item: this.#position(type.item) };
      case 'struct':
        return { ...this.#derived(type), packed: unlessFalse(type.packed), ...this.#fields(type) };
      case 'enum': {
        const variants = type.variants.map((variant) => ({
          ...(toIdentifier(variant.key) === variant.name
            ? { name: variant.key }
            : { name: variant.name, key: variant.key }),
          discriminant: variant.explicit ? String(variant.discriminant) : undefined,
          ...this.#fields(variant),
        }));
        return { ...this.#derived(type), repr: unlessFalse(type.repr), variants };
      }
    }
  }

  #derived(type: Derived): Json {
    const { zeroCopy, align, generics } = type;
    return {
      name: pathOf(type),
      zeroCopy: unlessFalse(zeroCopy),
      align: unlessFalse(align),
      generics:
        generics.length > 0 ? generics.map((argument) => this.#argument(argument)) : undefined,
    };
  }

  #argument(argument: Description | Constant): unknown {
    if (argument.kind !== 'constant') return this.#position(argument);
    const { name, type, value, isDefault } = argument;
    return {
      name,
      type: this.#position(type),
      value: String(value),
      default: unlessFalse(isDefault),
    };
  }

  #fields({ fields, positional }: FieldList): Json {
    if (positional) return { members: fields.map((field) => this.#position(field.type)) };
    const rows = fields.map(({ name, key, type, optional }) => {
      const row = [name, this.#position(type)];
      return key === name && !optional
        ? row
        : [...row, { key: key === name ? undefined : key, optional: unlessFalse(optional) }];
    });
    return rows.length > 0 ? { fields: rows } : {};
  }
}

export const printType: (type: Description) => string = memoize((type: Description): string => {
  const text = new Printer().print(type);
  checkTypeTextSize(utf8Length(text));
  return text;
});
