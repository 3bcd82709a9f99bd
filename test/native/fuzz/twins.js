// Does the same work in two instances of the library, with and without the addon. They must agree.
import assert from 'node:assert/strict';
import { hash } from 'node:crypto';

async function load(folder) {
  const module = (name) => import(`../../../${folder}/${name}.js`);
  return {
    addon: (await module('node/addon/addon')).findAddon(),
    kernels: (await module('node/addon/kernels')).kernels(),
    eps: await module('index'),
    sux: await module('sux/index'),
  };
}

export const accelerated = await load('dist');
process.env.EPSERDE_ADDON = 'none';
const portable = await load('portable/dist');
assert.ok(accelerated.addon && !portable.addon);

/** An input is the number of its work, some settings, and data. */
const SETTING_BYTES = 15;

/** A copy that ends where its allocation does, so that the sanitizer sees a read past it. */
function exactCopy(bytes, lead = 0) {
  const copy = Buffer.allocUnsafeSlow(lead + bytes.length).fill(0xe1);
  copy.set(bytes, lead);
  return copy;
}

/** Now and then as long as the kernels allow. */
const stretched = (data, setting, unit) =>
  setting === 255 && data.length > 0 ? Buffer.alloc(80_000 * unit, data) : data;

const LEADS = Buffer.from('7f80bfc0c1c2dfe0e1ecedeeeff0f1f4f5f8ff', 'hex');
const FOLLOWERS = Buffer.from('7f808f909fa0bfc0', 'hex');

/**
 * Sound text with one doubtful character in it. The decoder has no branch for each kind of fault,
 * so coverage cannot lead the fuzzer to them.
 */
function withDoubtfulCharacter(data) {
  const [place, length, lead, ...rest] = hash('md5', data, 'buffer');
  const followers = rest.slice(0, length % 4).map((byte) => FOLLOWERS[byte % FOLLOWERS.length]);
  const parts = [data.subarray(0, place), data.subarray(place)];
  const [before, after] = parts.map((part) => Buffer.from(part.toString()));
  return Buffer.concat([before, Buffer.of(LEADS[lead % LEADS.length], ...followers), after]);
}

/** Mostly close together, with a few gaps about as wide as the widest narrow span. */
function positionsOf(data) {
  let [position, wide] = [-1, 0];
  return Array.from(data, (gap, i) => {
    const isWide = gap === 255 && wide++ < 4;
    return (position += isWide ? 65_400 + (data[i + 1] ?? 0) : 1 + (gap % 64));
  });
}

function bitsOf({ BitVec }, data) {
  const positions = positionsOf(data);
  const bits = new BitVec((positions.at(-1) ?? 0) + 3);
  for (const position of positions) bits.set(position, true);
  return bits;
}

const ODD_NUMBERS = [-1, 0, 0.5, NaN, 2 ** 31, 2 ** 53 - 1, 2 ** 53, Infinity];

/** A typed array of the numbers, of which one may be replaced. */
function numbersOf(numbers, kind, place) {
  const array = (kind & 1 ? Float64Array : Uint32Array).from(numbers);
  if (kind >= 128 && array.length > 0) array[place % array.length] = ODD_NUMBERS[(kind >> 1) % 8];
  return array;
}

function outcomeOf({ eps }, action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof eps.EpserdeError)) throw error;
    return error.message;
  }
}

/** Changes up to two bytes. */
function damage(bytes, settings) {
  for (const at of [9, 12]) {
    bytes[bytes.length - 1 - (settings.readUInt16LE(at) % bytes.length)] ^= settings[at + 2];
  }
}

/** The bytes of a structure, and the answers of a damaged copy. */
function storeAndAsk(library, built, settings, ask) {
  const bytes = built.type.serialize(built);
  const damaged = new Uint8Array(bytes);
  damage(damaged, settings);
  const outcome = outcomeOf(library, () => ask(built.type.deserializeEps(damaged)));
  // Damage can fail several queries of a batch, and the twins need not come to the same one first.
  const isDamaged = settings[11] !== 0 || settings[14] !== 0;
  return [bytes, isDamaged && typeof outcome === 'string' ? 'refused' : outcome];
}

function askInBatch(library, built, settings, method, count) {
  const spread = Array.from({ length: 100 }, (_, i) => Math.floor((i * count) / 98));
  const queries = numbersOf(spread, settings[7], settings[8]);
  return storeAndAsk(library, built, settings, (copy) => copy[method](queries));
}

const selecting = (name) => (library, settings, data) => {
  const bits = bitsOf(library.sux, data);
  const sampling = {
    log2PerInventory: 4 + (settings[0] % 9),
    log2WordsPerSubinventory: settings[1] % (name.endsWith('2') ? 3 : 5),
  };
  const built = library.sux[name].from(bits, sampling);
  return name.includes('Zero')
    ? askInBatch(library, built, settings, 'selectZeroMany', bits.length - data.length)
    : askInBatch(library, built, settings, 'selectMany', data.length);
};

const WORKS = [
  ({ kernels }, settings, data) => kernels.crc32(exactCopy(data), settings.readUInt32LE(0)),

  ({ kernels }, settings, data) => {
    const bytes = exactCopy(stretched(data, settings[0], 1), settings[1]);
    return kernels.decodeUtf8(bytes, settings[1], bytes.length);
  },

  ({ kernels }, settings, data) => {
    const bytes = exactCopy(withDoubtfulCharacter(data));
    return kernels.decodeUtf8(bytes, 0, bytes.length);
  },

  ({ kernels }, settings, data) => {
    const text = stretched(data, settings[0], 2).toString(settings[2] & 1 ? 'utf8' : 'utf16le');
    const short = text.slice(0, 80_000);
    const bytes = Buffer.allocUnsafeSlow(settings[1] + 3 * short.length).fill(0xaa);
    const end = kernels.encodeUtf8(short, bytes, settings[1]);
    return end && bytes.subarray(0, end);
  },

  (library, settings, data) => {
    const bits = bitsOf(library.sux, data);
    const ranks = library.sux.Rank9.from(bits);
    return [bits.countOnes(), askInBatch(library, ranks, settings, 'rankMany', bits.length)];
  },

  ...['SelectAdapt', 'SelectZeroAdapt', 'SelectFixed2', 'SelectZeroFixed2'].map(selecting),

  (library, settings, data) => {
    const bitWidth = settings[0] % 65;
    const top = 2 ** Math.min(bitWidth, 53) - 1;
    const values = Array.from(data, (byte) => Math.floor((byte / 255) * top));
    const given = numbersOf(values, settings[1], settings[2]);
    const built = library.sux.BitFieldVec.from(given, { bitWidth });
    return askInBatch(library, built, settings, 'getMany', data.length);
  },

  (library, settings, data) => {
    const values = positionsOf(data).map((value) =>
      Math.floor(value * 2 ** ((settings[0] % 40) - 6)),
    );
    const built = library.sux.EliasFano.from(numbersOf(values, settings[1], settings[2]));
    return askInBatch(library, built, settings, 'getMany', data.length);
  },

  (library, settings, data) => {
    const { RearCodedList, compareUtf8 } = library.sux;
    const stem = 'x'.repeat(settings[2]);
    const strings = data
      .toString()
      .split(' ')
      .map((word, i) => (i % 3 === 0 ? word : stem + word));
    if (settings[1] < 192) strings.sort(compareUtf8);
    const built = RearCodedList.from(strings, { ratio: 1 + (settings[0] % 16) });
    const some = strings.flatMap((text, i) => (i % 8 === settings[3] % 8 ? [[text, i]] : []));
    return storeAndAsk(library, built, settings, (copy) =>
      some
        .slice(0, 8)
        .flatMap(([text, i]) => [
          () => copy.get(i),
          () => copy.indexOf(text),
          () => copy.has(`${text}a`),
        ])
        .map((query) => outcomeOf(library, query)),
    );
  },

  (library, settings, data) => {
    const stem = 'x'.repeat(settings[1] < 224 ? settings[1] % 20 : 5 * settings[1]);
    const words = new Set(data.toString().split(' ').slice(0, 60));
    const keys = [...words].map((word, i) => (i % 4 === 3 ? stem + word : word));
    const given = settings[2] & 1 ? keys : keys.map((key) => exactCopy(Buffer.from(key)));
    const top = 2 ** (settings[0] % 54) - 1;
    const built = library.sux.VFunc.from(given.map((key, i) => [key, Math.floor(top / (i + 1))]));
    return storeAndAsk(library, built, settings, (copy) => [
      copy.getMany(given),
      given.map((key) => copy.get(key)),
    ]);
  },

  (library, settings, data) => {
    const { map, string, u32, vec } = library.eps;
    const words = data.toString().split(' ');
    const keys = Array.from({ length: 300 }, (_, i) => `${i} ${words[i % words.length]}`);
    const [Value, valueOf] = [
      [u32, (key) => key.length],
      [string, String],
      [vec(string), Array.of],
    ][settings[0] % 3];
    const type = map(string, Value);
    const bytes = new Uint8Array(
      type.serialize(
        keys.map((key) => [key, valueOf(key)]),
        { trailer: true },
      ),
    );
    const ask = () => JSON.stringify(type.deserializeEps(bytes).getMany([...words, ...keys]));
    const answers = ask();
    // The twins reach an entry by different walks, so damage need not mislead both alike.
    damage(bytes, settings);
    outcomeOf(library, ask);
    return answers;
  },
];

export function test(input) {
  if (input.length <= SETTING_BYTES) return;
  const work = WORKS[input[0] % WORKS.length];
  const [settings, data] = [
    input.subarray(1, 1 + SETTING_BYTES),
    input.subarray(1 + SETTING_BYTES),
  ];
  const [ours, expected] = [accelerated, portable].map((library) =>
    outcomeOf(library, () => work(library, settings, data)),
  );
  assert.deepEqual(ours, expected);
}

const SAMPLES = [
  Array.from({ length: 300 }, (_, i) => `a${(i * 7919) % 1000}`).join(' '),
  'zoë €uro 😀 plain '.repeat(12),
];

export const seeds = WORKS.flatMap((_, work) =>
  SAMPLES.map((text, i) =>
    Buffer.concat([Buffer.of(work), Buffer.alloc(9, 9 + i), Buffer.alloc(6), Buffer.from(text)]),
  ),
);
