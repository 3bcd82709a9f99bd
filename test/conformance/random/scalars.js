import * as eps from 'epserde';

// A copy, since the linter cannot check a computed key of a namespace.
const byName = { ...eps };

const BITS = { 8: 8, 16: 16, 32: 32, 64: 64, 128: 128, size: 64 };
const TYPED_ARRAYS = {
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  u64: BigUint64Array,
  usize: BigUint64Array,
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  i64: BigInt64Array,
  isize: BigInt64Array,
  f32: Float32Array,
  f64: Float64Array,
};
const CHARACTERS = [...'aZ0 ,"\'\\\0\né€名🦀', '\u{301}', '\u{feff}', '\u{10ffff}'];

export const INTEGER_NAMES = Object.keys(BITS).flatMap((width) => [`u${width}`, `i${width}`]);

export function limitsOf(name) {
  const bits = BITS[name.slice(1)];
  const min = name.startsWith('i') ? -(2n ** BigInt(bits - 1)) : 0n;
  return { bits, min, max: min + 2n ** BigInt(bits) - 1n };
}

/** A bigint that fits the named type: as likely an edge or a small number as any other. */
export function sampleInteger(dice, name) {
  const { bits, min, max } = limitsOf(name);
  return dice.pick([min, max, dice.bits(3), min + dice.bits(bits), min + dice.bits(bits)]);
}

const fullInteger = (name, number) => (limitsOf(name).bits > 32 ? number : Number(number));
const escaped = (string) =>
  [...string].map((character) => `\\u{${character.codePointAt(0).toString(16)}}`).join('');

function primitive(name, sample) {
  return {
    rust: name,
    type: byName[name],
    isZeroCopy: true,
    TypedArray: TYPED_ARRAYS[name],
    sample,
  };
}

function integerOf(dice, name) {
  return primitive(name, () => {
    const number = sampleInteger(dice, name);
    return { rust: `${number}_${name}`, value: fullInteger(name, number) };
  });
}

function nonZero(dice) {
  const name = dice.pick(INTEGER_NAMES);
  return {
    rust: `NonZero<${name}>`,
    type: eps.nonZero(byName[name]),
    isZeroCopy: true,
    sample() {
      const number = sampleInteger(dice, name) || 1n;
      return { rust: `NonZero::new(${number}_${name}).unwrap()`, value: fullInteger(name, number) };
    },
  };
}

function asNumber(dice) {
  const name = dice.pick(INTEGER_NAMES.filter((candidate) => limitsOf(candidate).bits > 32));
  return {
    rust: name,
    type: byName[name].asNumber(),
    isZeroCopy: true,
    sample() {
      const number = name.startsWith('i') && dice.oneIn(2) ? -dice.bits(53) : dice.bits(53);
      return { rust: `${number}_${name}`, value: Number(number) };
    },
  };
}

function float(dice) {
  const [name, bits, Bits] = dice.pick([
    ['f32', 32, Uint32Array],
    ['f64', 64, BigUint64Array],
  ]);
  return primitive(name, () => {
    const pattern = dice.bits(bits);
    const [value] = new TYPED_ARRAYS[name](Bits.of(bits === 32 ? Number(pattern) : pattern).buffer);
    // JavaScript need not keep the payload of a NaN.
    if (Number.isNaN(value)) return { rust: `${name}::INFINITY`, value: Infinity };
    return { rust: `${name}::from_bits(${pattern})`, value };
  });
}

function bool(dice) {
  return primitive('bool', () => {
    const value = dice.oneIn(2);
    return { rust: `${value}`, value };
  });
}

function char(dice) {
  return primitive('char', () => {
    const value = dice.pick(CHARACTERS);
    return { rust: `'${escaped(value)}'`, value };
  });
}

export function nothing(rust, type, literal) {
  return {
    rust,
    type,
    isZeroCopy: true,
    canBeNull: true,
    sample: () => ({ rust: literal, value: null }),
  };
}

export const integer = (dice) => integerOf(dice, dice.pick(INTEGER_NAMES));
const unit = () => nothing('()', eps.unit, '()');
const rangeFull = () => nothing('RangeFull', eps.rangeFull, 'RangeFull');

/** A type that a const parameter may have. */
export const constantType = (dice) => dice.pick([integer, integer, bool, char])(dice);

export function scalar(dice) {
  const common = [integer, integer, integer, integer, float, bool];
  return dice.pick([...common, ...common, char, nonZero, asNumber, unit, rangeFull])(dice);
}

export function text(dice) {
  const [rust, type] = dice.pick([
    ['String', eps.string],
    ['Box<str>', eps.boxedStr],
  ]);
  return {
    rust,
    type,
    isZeroCopy: false,
    sample() {
      const value = dice.list(0, dice.pick([3, 40]), () => dice.pick(CHARACTERS)).join('');
      return { rust: `<${rust}>::from("${escaped(value)}")`, value };
    },
  };
}
