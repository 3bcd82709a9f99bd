// Random types, their values, and random changes to both. A type is drawn as a plain "sketch". Its
// values are kept in a form that no change of representation touches: an option is an array of none or
// one, an integer is a bigint, and a collection is an array. `present` gives what a full copy has.
/* oxlint-disable import/namespace -- sketches name the library's exports */
import * as eps from 'epserde';

/** What each number type may be widened to. It is written out, so as to share no logic with the library. */
const WIDER = {
  u8: 'u16 u32 u64 usize u128 i16 i32 i64 i128 f32 f64',
  u16: 'u32 u64 u128 i32 i64 isize f32 f64',
  u32: 'u64 usize u128 i64 i128 f64',
  u64: 'usize u128 i128',
  usize: 'u64 u128 i128',
  u128: '',
  i8: 'i16 i32 i64 i128 f32 f64',
  i16: 'i32 i64 i128 f32 f64',
  i32: 'i64 isize i128 f64',
  i64: 'isize i128',
  isize: 'i64 i128',
  i128: '',
  f32: 'f64',
  f64: '',
};
const NARROWER = {
  u8: 'i8',
  i8: 'u128',
  u16: 'i16',
  i16: 'u8',
  u32: 'f32',
  i32: 'i16',
  f32: 'i64',
};
const NUMBERS = Object.keys(WIDER);
const INTEGERS = NUMBERS.filter((name) => !name.startsWith('f'));

const bitsOf = (name) => (name.endsWith('size') ? 64 : Number(name.slice(1)));
const isBig = (name) => !name.startsWith('f') && bitsOf(name) > 32;
const count = (length, make) => Array.from({ length }, (_, i) => make(i));
const same = (value) => value;
const byKey = (parts, valueOf) =>
  Object.fromEntries(parts.map((part) => [part.key, valueOf(part)]));
const bare = (sketch) => (sketch.kind === 'transform' ? bare(sketch.item) : sketch);

function structOf({ name = 'S', fields, zeroCopy }, make, options) {
  const types = byKey(fields, ({ type, optional }) =>
    (optional ? eps.optional : same)(typeOf(type)),
  );
  const defaults = byKey(fields, (field) => field.default && present(field.type, field.default[0]));
  const aliases = byKey(fields, ({ alias }) => alias && [alias]);
  if (make === eps.table) return eps.table(types, { defaults, aliases, ...options });
  const canBeZeroCopy = Object.values(types).every((type) => type.isZeroCopy);
  return eps.struct(`random::${name}`, types, {
    defaults,
    aliases,
    zeroCopy: zeroCopy && canBeZeroCopy,
  });
}

export function typeOf(sketch) {
  const { kind, name, item, key, length, variants } = sketch;
  switch (kind) {
    case 'plain':
    case 'number':
      return eps[name];
    case 'array':
      return eps.array(typeOf(item), length);
    case 'map':
      return eps.map(typeOf(key), typeOf(item));
    case 'set':
      return eps.set(typeOf(key));
    case 'struct':
      return structOf(sketch);
    case 'table':
      return structOf(sketch, eps.table, { index: sketch.index });
    case 'enum': {
      const fields = byKey(variants, (variant) =>
        byKey(variant.fields, ({ type }) => typeOf(type)),
      );
      const types = Object.values(fields).flatMap(Object.values);
      const zeroCopy = sketch.zeroCopy && types.every((type) => type.isZeroCopy);
      return eps.enum(`random::${name}`, fields, {
        zeroCopy,
        aliases: byKey(variants, ({ alias }) => alias && [alias]),
      });
    }
    case 'transform':
      return typeOf(item).transform({
        decode: (wrapped) => ({ wrapped }),
        encode: ({ wrapped }) => wrapped,
        nullable: false,
      });
    default:
      return eps[kind](typeOf(item));
  }
}

function presentList(item, values) {
  const items = values.map((value) => present(item, value));
  if (item.kind !== 'number' || bitsOf(item.name) > 64) return items;
  const kind = { u: 'Uint', i: 'Int', f: 'Float' }[item.name[0]];
  return globalThis[`${isBig(item.name) ? 'Big' : ''}${kind}${bitsOf(item.name)}Array`].from(items);
}

function presentFields(fields, value) {
  const there = fields.filter(({ key, optional }) => !optional || value[key].length > 0);
  return byKey(there, ({ key, type, optional }) =>
    present(type, optional ? value[key][0] : value[key]),
  );
}

export function present(sketch, value) {
  const { kind, name, item, key, fields, variants } = sketch;
  switch (kind) {
    case 'plain':
      return value;
    case 'number':
      return isBig(name) ? value : Number(value);
    case 'vec':
    case 'array':
      return presentList(item, value);
    case 'option':
      if (value.length === 0) return null;
      return item.kind === 'option' ? { some: present(item, value[0]) } : present(item, value[0]);
    case 'map':
      return new Map(value.map((pair) => [present(key, pair[0]), present(item, pair[1])]));
    case 'set':
      return new Set(value.map(([member]) => present(key, member)));
    case 'record':
      return Object.fromEntries(value.map((pair) => [pair[0], present(item, pair[1])]));
    case 'struct':
      return presentFields(fields, value);
    case 'table':
      return value.map((row) => presentFields(fields, row));
    case 'enum': {
      const { tag } = value;
      if (variants.every((variant) => variant.fields.length === 0)) return tag;
      const own = variants.find((variant) => variant.key === tag).fields;
      return own.length === 0 ? { tag } : { tag, value: presentFields(own, value.fields) };
    }
    default:
      return { wrapped: present(item, value) };
  }
}

/** Whether a column has an order. */
export function isOrdered({ kind, item, variants }) {
  if (kind === 'option' || kind === 'transform') return isOrdered(item);
  if (kind === 'enum') return variants.every(({ fields }) => fields.length === 0);
  return kind === 'plain' || kind === 'number';
}

export class Random {
  #state;
  #names = 0;
  /** The number of places to pass before one is broken. */
  #untilFault = Infinity;

  constructor(seed) {
    this.#state = seed;
  }

  below(limit) {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.#state ^ (this.#state >>> 15), 0x2c1b3c6d);
    return (Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) >>> 8) % limit;
  }

  /** Once a place is broken no option is added, since that could mend it. */
  get #isSound() {
    return this.#untilFault >= 0;
  }

  oneIn = (odds) => this.below(odds) === 0;
  pick = (list) => list[this.below(list.length)];
  shuffled = (list) =>
    list
      .map((item) => [this.below(99), item])
      .toSorted(([a], [b]) => a - b)
      .map(([, item]) => item);
  #newKey = () => `${this.pick(['a', 'b-', 'é ', '$'])}${this.#names++}`;
  #indexOn = (fields) =>
    fields.filter(({ type }) => isOrdered(type) && this.oneIn(2)).map(({ key }) => key);

  #fields(depth, least, mayBeOptional = true) {
    return count(least + this.below(4), () => ({
      key: this.#newKey(),
      type: this.sketch(depth - 1),
      optional: mayBeOptional && this.oneIn(6),
    }));
  }

  #enum(depth) {
    const hasFields = depth > 0 && this.oneIn(2);
    const variant = () => ({
      key: this.#newKey(),
      fields: hasFields ? this.#fields(depth, 0, false) : [],
    });
    // No value has the first variant, so that it can be removed.
    return {
      kind: 'enum',
      name: 'E',
      variants: count(2 + this.below(3), variant),
      zeroCopy: this.oneIn(2),
    };
  }

  table(depth) {
    const fields = this.#fields(depth, 2);
    return { kind: 'table', fields, index: this.#indexOn(fields) };
  }

  sketch(depth) {
    const number = (names) => ({ kind: 'number', name: this.pick(names) });
    const text = { kind: 'plain', name: 'string' };
    const leaves = ['number', 'number', 'number', 'plain', 'enum'];
    const branches = [
      'struct',
      'struct',
      'struct',
      'vec',
      'vec',
      'array',
      'option',
      'option',
      'transform',
      'map',
      'set',
      'record',
      'table',
      'enum',
    ];
    const kind = this.pick(depth <= 0 || this.oneIn(4) ? leaves : branches);
    if (kind === 'number') return number(NUMBERS);
    if (kind === 'plain') return { kind, name: this.pick(['string', 'string', 'bool', 'date']) };
    if (kind === 'enum') return this.#enum(depth);
    if (kind === 'table') return this.table(depth);
    if (kind === 'struct') return { kind, fields: this.#fields(depth, 0), zeroCopy: this.oneIn(2) };
    const key = kind === 'record' || this.oneIn(2) ? text : number(INTEGERS);
    return {
      kind,
      key,
      item: kind === 'set' ? text : this.sketch(depth - 1),
      length: this.below(3),
    };
  }

  #number(name) {
    if (name.startsWith('f')) return this.pick([0, -0, 0.5, -7, Infinity, Math.fround(0.1)]);
    const size = 1n << BigInt(bitsOf(name));
    const min = name.startsWith('i') ? -size / 2n : 0n;
    return this.pick([min, min + size - 1n, 1n, BigInt(this.below(100))]);
  }

  row = (fields) =>
    byKey(fields, ({ type, optional }) =>
      this.value(optional ? { kind: 'option', item: type } : type),
    );

  value({ kind, name, item, key, length, fields, variants }) {
    switch (kind) {
      case 'number':
        return this.#number(name);
      case 'plain':
        if (name === 'string') return this.pick(['', 'é', 'k']) + this.below(40);
        return name === 'bool' ? this.oneIn(2) : new Date(this.below(5));
      case 'vec':
      case 'array':
        return count(kind === 'vec' ? this.below(4) : length, () => this.value(item));
      case 'option':
        return this.oneIn(3) ? [] : [this.value(item)];
      case 'struct':
        return this.row(fields);
      case 'table':
        return count(this.below(4), () => this.row(fields));
      case 'enum': {
        const variant = this.pick(variants.slice(1));
        return { tag: variant.key, fields: this.row(variant.fields) };
      }
      case 'transform':
        return this.value(item);
      default: {
        const keys = new Set(count(this.pick([0, 2, 3, 30]), () => this.value(key)));
        // Objects put integer keys first.
        return [...keys].map((each) => [kind === 'record' ? `_${each}` : each, this.value(item)]);
      }
    }
  }

  #changedFields(fields, least, isVariant = false) {
    const kept = fields
      .filter((_, i) => i < least || !this.oneIn(5))
      .map((field) => {
        const becomesOptional = !isVariant && !field.optional && this.oneIn(8);
        const [type, convert] = this.changed(field.type, !becomesOptional);
        const key = !isVariant && this.oneIn(5) ? this.#newKey() : field.key;
        const valueIn = (old) => {
          if (field.optional) return old[field.key].map(convert);
          return becomesOptional ? [convert(old[field.key])] : convert(old[field.key]);
        };
        const alias = key === field.key ? undefined : field.key;
        return {
          key,
          type,
          optional: field.optional || (becomesOptional && this.#isSound),
          alias,
          valueIn,
        };
      });
    const added = count(this.pick([0, 0, 1, 2]), () => {
      const [key, type, way] = [this.#newKey(), this.sketch(1), isVariant ? 0 : this.below(4)];
      if (way === 0) return { key, type: { kind: 'option', item: type }, valueIn: () => [] };
      if (way === 1) return { key, type, optional: true, valueIn: () => [] };
      const value = this.value(type);
      return { key, type, default: [value], valueIn: () => value };
    });
    if (this.#untilFault-- === 0)
      added.push({ key: this.#newKey(), type: { kind: 'number', name: 'u8' } });
    const all = this.oneIn(2) ? this.shuffled([...kept, ...added]) : [...kept, ...added];
    return [all, (old) => byKey(all, ({ valueIn }) => valueIn(old))];
  }

  #changedEnum(sketch) {
    const losesFields = this.oneIn(8);
    const kept = sketch.variants.slice(this.below(2)).map((variant) => {
      const [fields, convert] =
        (this.oneIn(4) && !losesFields) || (variant.fields.length > 0 && !losesFields)
          ? this.#changedFields(variant.fields, 0, true)
          : [[], () => ({})];
      const key = this.oneIn(4) ? this.#newKey() : variant.key;
      return {
        key,
        fields,
        convert,
        old: variant.key,
        alias: key === variant.key ? undefined : variant.key,
      };
    });
    const variants = this.shuffled([
      ...kept,
      ...count(this.below(2), () => ({ key: this.#newKey(), fields: [] })),
    ]);
    const convert = ({ tag, fields }) => {
      const variant = kept.find(({ old }) => old === tag);
      return { tag: variant.key, fields: variant.convert(fields) };
    };
    return [{ ...sketch, name: this.pick(['E', 'F']), variants, zeroCopy: this.oneIn(2) }, convert];
  }

  #changedInside(sketch) {
    const { kind, name, item, key, fields } = sketch;
    if (kind === 'plain') return [sketch, same];
    if (kind === 'number')
      return [{ kind, name: this.pick([name, this.pick(WIDER[name].split(' ')) || name]) }, same];
    if (kind === 'enum') return this.#changedEnum(sketch);
    if (kind === 'struct') {
      const [changed, convert] = this.#changedFields(fields, 0);
      return [
        { kind, name: this.pick(['S', 'other::T']), fields: changed, zeroCopy: this.oneIn(2) },
        convert,
      ];
    }
    if (kind === 'table') {
      const [changed, convert] = this.#changedFields(fields, 1);
      return [
        { kind, fields: changed, index: this.#indexOn(changed) },
        (rows) => rows.map(convert),
      ];
    }
    // A new option directly inside another would be taken for the outer one.
    const [inner, convert] =
      kind === 'set' ? [item, same] : this.changed(item, kind !== 'option' && kind !== 'transform');
    if (kind === 'transform') return [{ kind, item: inner }, convert];
    if (kind === 'vec' || kind === 'array' || kind === 'option')
      return [
        { ...sketch, kind: kind === 'array' && this.oneIn(2) ? 'vec' : kind, item: inner },
        (items) => items.map(convert),
      ];
    const [wider] = this.#changedInside(key);
    const newKey = wider.name.startsWith('f') ? key : wider;
    return [
      { kind, key: newKey, item: inner },
      (pairs) => pairs.map((pair) => [pair[0], convert(pair[1])]),
    ];
  }

  /** A sketch after legal changes, and the function that makes the same changes to its values. */
  changed(sketch, mayBecomeOption = true) {
    if (this.#untilFault-- === 0) return [broken(bare(sketch))];
    const [inner, convert] = this.#changedInside(sketch);
    if (mayBecomeOption && this.#isSound && this.oneIn(7))
      return [{ kind: 'option', item: inner }, (value) => [convert(value)]];
    return this.oneIn(12) ? [{ kind: 'transform', item: inner }, convert] : [inner, convert];
  }

  /** A sketch after legal changes and one illegal one. */
  changedWrongly(sketch) {
    for (let places = 16; ; places = Math.ceil(places / 2)) {
      this.#untilFault = this.below(places);
      const [changed] = this.changed(sketch);
      if (this.#untilFault < 0) return changed;
    }
  }
}

function broken(sketch) {
  const { kind, name, item, length } = sketch;
  if (kind === 'number') return { kind, name: NARROWER[name] ?? 'i32' };
  if (kind === 'option') return bare(item).kind === 'option' ? broken(bare(item)) : item;
  if (kind === 'vec' || kind === 'array') return { kind: 'array', item, length: length + 1 };
  return { kind: 'number', name: 'u8' };
}
