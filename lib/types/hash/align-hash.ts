import { failure } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { cLayoutOf, paddingTo, reprHints } from '../c-layout.js';
import {
  type Derived,
  type Description,
  type Enum,
  type FieldList,
  RANGE_BOUNDS,
  type Range,
  type Repetition,
  type StandardEnum,
} from '../description.js';
import { partsOf } from '../properties.js';
import { shortTypeName } from '../type-name.js';
import { HashInput } from './hash-input.js';
import { type MemoryLayout, memoryLayoutOf } from './memory-layout.js';
import type { AlignRules, HashRules } from './rules.js';

/**
 * The running offset, or the type whose size in memory would be needed to know it. It is not always
 * the real one: Rust neither aligns a nested struct first nor counts an enum's tag.
 */
type Offset = number | Description;

function dependsOnCompiler(type: Description): Error {
  return failure(
    'INVALID_TYPE',
    `this version of ε-serde hashes the size of ${printable(shortTypeName(type))} in memory, which is the Rust compiler's choice; use format 2.0, of epserde 0.13`,
  );
}

/** Each method returns the running offset after its type. */
class AlignHasher {
  readonly input = new HashInput();
  readonly #dialect: HashRules;
  readonly #rules: AlignRules;

  constructor(dialect: HashRules) {
    this.#dialect = dialect;
    this.#rules = dialect.align;
  }

  feed(type: Description, offset: Offset): Offset {
    switch (type.kind) {
      case 'scalar':
      case 'unit':
        return this.#whole(type, offset);
      case 'rangeFull':
        return this.#rules.range === 'whole' ? this.#whole(type, offset) : offset;
      case 'phantom':
      case 'marker':
      case 'string':
        return offset;
      case 'vec':
        return this.#apart([type.item], this.#rules.deepParts, offset);
      case 'array':
        return this.#array(type, offset);
      case 'tuple':
        return this.#tuple(type, offset);
      case 'transform':
        return this.feed(type.item, offset);
      case 'range':
        return this.#range(type, offset);
      case 'standardEnum':
        return this.#standardEnum(type, offset);
      case 'struct':
        return type.zeroCopy
          ? this.#image(type, offset)
          : this.#apart(partsOf(type), this.#rules.deepParts, offset);
      case 'enum':
        return type.zeroCopy ? this.#image(type, offset) : this.#deepEnum(type, offset);
    }
  }

  #cLayoutOf(type: Description): MemoryLayout | undefined {
    return memoryLayoutOf(type, this.#dialect.type.boxing === 'everywhere');
  }

  #advance(offset: Offset, count: number, type: Description): Offset {
    if (typeof offset !== 'number' || count === 0) return offset;
    const layout = this.#cLayoutOf(type);
    return layout === undefined ? type : offset + count * layout.size;
  }

  #place({ size, align }: MemoryLayout, offset: Offset): Offset {
    const isKnown = typeof offset === 'number';
    if (!isKnown && align > 1) throw dependsOnCompiler(offset);
    const padding = isKnown ? paddingTo(align, offset) : 0;
    this.input.usize(padding);
    this.input.usize(size);
    return isKnown ? offset + padding + size : offset;
  }

  #whole(type: Description, offset: Offset): Offset {
    const layout = this.#cLayoutOf(type);
    if (layout === undefined) throw dependsOnCompiler(type);
    return this.#place(layout, offset);
  }

  #inTurn(types: readonly Description[], start: Offset): Offset {
    return types.reduce((offset: Offset, type) => this.feed(type, offset), start);
  }

  #fields({ fields }: FieldList, start: Offset): Offset {
    return fields.reduce((offset: Offset, field) => this.feed(field.type, offset), start);
  }

  #apart(types: readonly Description[], how: 'fresh' | 'reset', offset: Offset): Offset {
    const end = types.reduce((_: Offset, type) => this.feed(type, 0), offset);
    return how === 'reset' ? end : offset;
  }

  #array(type: Repetition, offset: Offset): Offset {
    if (this.#rules.array === 'whole') return this.#whole(type, offset);
    if (type.length === 0) return offset;
    return this.#advance(this.feed(type.item, offset), type.length - 1, type.item);
  }

  #tuple({ item, length }: Repetition, start: Offset): Offset {
    let offset = start;
    for (let i = 0; i < length; i++) {
      const end = this.feed(item, offset);
      offset = this.#rules.tuple === 'keepsPadding' ? end : this.#advance(offset, 1, item);
    }
    return offset;
  }

  #range(type: Range, offset: Offset): Offset {
    const { name, item } = type;
    switch (this.#rules.range) {
      case 'whole':
        return this.#whole(type, offset);
      case 'wholeIndexTwice':
        return this.#whole(item, this.#whole(item, offset));
      case 'indexTwice':
        return this.#inTurn([item, item], offset);
      case 'storedFields':
        RANGE_BOUNDS[name].forEach(() => this.feed(item, 0));
        if (name === 'RangeInclusive' && this.#dialect.body.exhaustedFlag)
          this.#place({ size: 1, align: 1 }, 0);
        return offset;
    }
  }

  #standardEnum(type: StandardEnum, offset: Offset): Offset {
    const how = this.#rules[type.name];
    if (how === 'none') return offset;
    if (how === 'afterWhole') return this.#inTurn(type.args, this.#whole(type, offset));
    return this.#apart(type.args, how, offset);
  }

  #deepEnum(type: Enum, offset: Offset): Offset {
    if (this.#rules.variants === 'fresh') return this.#apart(partsOf(type), 'fresh', offset);
    return type.variants.reduce((_: Offset, variant) => this.#fields(variant, 0), offset);
  }

  #image(type: Derived, offset: Offset): Offset {
    const { reprOrder, imageEnd } = this.#rules;
    const hints = reprHints(type);
    this.input.usize(cLayoutOf(type).size);
    for (const hint of reprOrder === 'sourceReversed' ? hints.toReversed() : hints)
      this.input.text(hint);
    let end = offset;
    for (const fields of type.kind === 'struct' ? [type] : type.variants)
      end = this.#fields(fields, offset);
    return imageEnd === 'lastField' ? end : this.#advance(offset, 1, type);
  }
}

/** The bytes that ε-serde's AlignHash digests: sizes and padding. */
export function alignHashInput(type: Description, dialect: HashRules): Uint8Array {
  const hasher = new AlignHasher(dialect);
  hasher.feed(type, 0);
  return hasher.input.toBytes();
}
