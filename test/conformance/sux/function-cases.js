// The cases of the static functions. `rust/functions` has the same names. Any solution of a function's
// equations is a valid file, so what we build is judged by its answers and not by its bytes.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { BitFieldVec, SignedFunc, VFilter, VFunc } from 'epserde/sux';
import { seeded } from '../../sux/plain-data.js';

const range = (length, itemAt) => Array.from({ length }, (_, i) => itemAt(i));

/** Every length up to past XXH3's last short class, then those around its stripes and blocks. */
const LENGTHS = [...range(260, (i) => i), 319, 320, 321, 1023, 1024, 1025, 1088, 1089, 2049, 5000];

function bytesOfEveryLength() {
  const below = seeded(1);
  return LENGTHS.map((length) => Uint8Array.from({ length }, () => below(256)));
}

function stringsOfEveryLength() {
  const below = seeded(2);
  const ascii = LENGTHS.map((length) => range(length, () => below(36).toString(36)).join(''));
  return [...ascii, 'é', 'ÿ\0', '\ufffd', '😀', '\ufeffa b', 'è'.repeat(700)];
}

/** The ends of an integer type, and some keys between them. */
function integers(bits, isSigned) {
  const [cut, top] = [isSigned ? BigInt.asIntN : BigInt.asUintN, 1n << BigInt(bits - 1)];
  const step = 0x9e3779b97f4a7c15f39cc0605cedc835n;
  const keys = [
    -1n,
    top,
    top - 1n,
    ...range(150, (i) => BigInt(i) * step),
    1n << 40n,
    -(1n << 40n),
  ];
  return [...new Set(keys.map((key) => cut(bits, key)))].map((key) =>
    Number.isSafeInteger(Number(key)) ? Number(key) : key,
  );
}

/** Made when it is first needed, as some have millions of keys. `bits` is the width of the values. */
function input(makeKeys, bits) {
  const valueAt = (i) => BigInt.asUintN(bits, ~(BigInt(i) * 0x9e3779b97f4a7c15n) >> 5n);
  const text = (key) => (key instanceof Uint8Array ? Buffer.from(key).toString('hex') : key);
  let pairs;
  return {
    bits,
    get pairs() {
      return (pairs ??= makeKeys().map((key, i) => [key, bits === 1 ? (i % 3) & 1 : valueAt(i)]));
    },
    get keys() {
      return this.pairs.map(([key]) => key);
    },
    get lines() {
      return [bits, ...this.pairs.map(([key, value]) => `${text(key)} ${value}`)];
    },
  };
}

const counting = (length) => () => range(length, (i) => 3 * i);
const numerals = (length) => () => range(length, String);

/** With no `options`, only a file can give the type. */
function func(keyType, inputs, options) {
  return {
    inputs,
    type: options && VFunc.type({ keyType, ...options }),
    build: ({ pairs }) => VFunc.from(pairs, { keyType }),
    verify(built, { pairs, keys, bits }) {
      assert.equal(built.length, pairs.length);
      assert.equal(built.keyType, keyType);
      const values = bits <= 53 ? built.getMany(keys) : undefined;
      const wrong = pairs.findIndex(([key, value], i) =>
        values === undefined
          ? built.getBig(key) !== value
          : values[i] !== Number(value) || built.get(key) !== values[i],
      );
      assert.equal(wrong, -1);
    },
  };
}

/** Of 2000 other keys, not many more pass than the bits allow. */
function assertFewPass(passes, bits) {
  const passed = range(2000, (i) => `other-${i}`).filter(passes).length;
  assert(
    passed <= 2000 / 2 ** bits + (bits > 20 ? 0 : 3 + 150 / 2 ** (bits / 2)),
    `${passed} pass`,
  );
}

function ofStrings(Class, inputs, options) {
  return {
    inputs,
    type: Class.type(options),
    build: ({ keys, bits }) => Class.from(keys, { bits }),
    verify(built, { keys, bits }) {
      assert.deepEqual([built.length, built.bits], [keys.length, bits]);
      const isFilter = Class === VFilter;
      assert(keys.every((key, i) => (isFilter ? built.has(key) : built.indexOf(key) === i)));
      assertFewPass((key) => (isFilter ? built.has(key) : built.indexOf(key) >= 0), bits);
    },
  };
}

const strings = (bits) => ({ small: input(stringsOfEveryLength, bits) });
const slice = (word) => eps.boxedSlice(Reflect.get(eps, word));

function everyVersion(sux, isOld) {
  const widths = {
    ...strings(11),
    empty: input(() => [], 11),
    single: input(() => [''], 11),
    'width-1': input(stringsOfEveryLength, 1),
    'width-33': input(stringsOfEveryLength, 33),
    'width-64': input(stringsOfEveryLength, 64),
    'our-shards': input(numerals(2_000_000), 9),
  };
  const bytes = { small: input(bytesOfEveryLength, 17) };
  return {
    'func-string': func('String', strings(64), { sux, data: slice(isOld ? 'usize' : 'u64') }),
    // The type of the label names of Software Heritage's graph.
    'func-bytes': func('[u8]', bytes, { sux }),
    'func-u8': func('u8', { small: input(() => integers(8), 7) }, { sux, data: slice('u8') }),
    'func-i16': func(
      'i16',
      { small: input(() => integers(16, true), 11) },
      { sux, data: BitFieldVec.type({ sux, word: 'u16' }) },
    ),
    'func-u64': func(
      'u64',
      {
        small: input(() => integers(64), 41),
        empty: input(() => [], 1),
        'width-0': input(() => integers(64), 0),
        // The fewest keys that the crate, and that our builder, put into two shards.
        shards: input(counting(isOld ? 100_000 : 400_000), 1),
        'our-shards': input(counting(2_000_000), 21),
      },
      { sux },
    ),
    filter: { ...ofStrings(VFilter, widths, { sux }), hasStrayBits: true },
    'filter-u8': ofStrings(VFilter, strings(8), { sux, data: slice('u8') }),
    signed: ofStrings(SignedFunc, widths, { sux }),
    ...(isOld && {
      'signed-u64': ofStrings(SignedFunc, strings(64), { sux, hashes: slice('u64') }),
    }),
    ...(!isOld && {
      'func-str': func('str', strings(53), {}),
      'func-bytes-lge': func('[u8]', bytes),
      'func-i32': func('i32', { small: input(() => integers(32, true), 32) }),
      'func-i128': func(
        'i128',
        { small: input(() => integers(128, true), 16) },
        { data: slice('u16') },
      ),
      'func-unaligned': func(
        'usize',
        { small: input(() => integers(64), 27) },
        { data: BitFieldVec.type({ unaligned: true }) },
      ),
      'signed-u16': ofStrings(SignedFunc, strings(16), { hashes: slice('u16') }),
    }),
  };
}

/** The structures of a version, if it has any. */
export function staticFunctions(version) {
  if (version !== '0.15.4' && version !== '0.12.3') return {};
  const structures = everyVersion(version, version === '0.12.3');
  for (const each of Object.values(structures)) {
    Object.assign(each, { program: 'functions', hasManySolutions: true });
  }
  return structures;
}
