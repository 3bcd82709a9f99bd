const KEYWORDS = new Set(['type', 'in']);
const FIELD_NAMES = ['id', 'type', 'größe', 'in', 'value'];

const identifier = (name) => (KEYWORDS.has(name) ? `r#${name}` : name);

/** The fields of one struct or variant, either named or in a tuple. */
export class Fields {
  constructor(dice, items, parameters) {
    this.items = items;
    this.isNamed = items.length === 0 || dice.oneIn(2);
    const declared = items.map((item) => parameters.typeOfField(item));
    this.declaration = items.length === 0 ? '' : this.#toRust(declared);
    this.definition = this.#toJavaScript(items.map(({ type }) => type));
  }

  sample() {
    const samples = this.items.map((item) => item.sample());
    return {
      rust: this.#toRust(samples.map(({ rust }) => rust)),
      value: this.#toJavaScript(samples.map(({ value }) => value)),
    };
  }

  #toRust(parts) {
    if (!this.isNamed) return `(${parts.join(', ')})`;
    return `{ ${parts.map((part, index) => `${identifier(FIELD_NAMES[index])}: ${part}`).join(', ')} }`;
  }

  #toJavaScript(parts) {
    if (!this.isNamed) return parts;
    return Object.fromEntries(parts.map((part, index) => [FIELD_NAMES[index], part]));
  }
}

export const MAX_FIELDS = FIELD_NAMES.length;
