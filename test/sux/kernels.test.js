import assert from 'node:assert/strict';
import * as fc from 'fast-check';
// The separate modules, since the kernels are switched off in their copy of the addon.
import * as eps from '#lib/index.js';
import * as sux from '#lib/sux/index.js';
import { findAddon } from '#lib/node/addon/addon.js';
import { useScratchFolder } from '../support/scratch.js';
import { assertRefuses, defaultBytes as bytesStoredBy } from './support.js';

const { BitFieldVec, BitVec, EliasFano, Rank9, RearCodedList, SelectAdapt } = sux;

const KERNELS = [
  'rankMany',
  'selectMany',
  'getManyFields',
  'getManyEliasFano',
  'countWords',
  'countBlocks',
  'sampleRecords',
  'packFields',
  'packEliasFano',
  'getString',
  'searchStrings',
  'codeStrings',
  'signKey',
  'signKeys',
  'retrieveMany',
];

const addon = findAddon();
const defaultBytes = (structure) => bytesStoredBy(structure, eps);

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof eps.EpserdeError)) throw error;
    return error.message;
  }
}

function withoutKernels(action) {
  const saved = Object.fromEntries(KERNELS.map((name) => [name, addon[name]]));
  for (const name of KERNELS) addon[name] = undefined;
  try {
    return action();
  } finally {
    Object.assign(addon, saved);
  }
}

function assertTwinsAgree(action) {
  assert.deepEqual(
    outcomeOf(action),
    withoutKernels(() => outcomeOf(action)),
  );
}

function runningSums(gaps) {
  let sum = -1;
  return gaps.map((gap) => (sum += gap));
}

function bitsAt(positions) {
  const bits = new BitVec((positions.at(-1) ?? 0) + 3);
  for (const position of positions) bits.set(position, true);
  return bits;
}

const upTo = (length) => Array.from({ length }, (_, i) => i);

/** Mostly close together, with gaps about as wide as the widest narrow span. */
const positions = fc
  .array(
    fc.oneof(
      { weight: 200, arbitrary: fc.integer({ min: 1, max: 40 }) },
      { weight: 1, arbitrary: fc.integer({ min: 65_400, max: 65_600 }) },
    ),
    { maxLength: 1500, size: 'max' },
  )
  .map(runningSums);

const arrayKinds = fc.constantFrom(Uint32Array, Float64Array);
const faults = fc.option(fc.tuple(fc.nat(), fc.constantFrom(-1, 0, 0.5, NaN, 2 ** 31, 2 ** 53)));

function withFault(numbers, fault) {
  if (fault !== null && numbers.length > 0) numbers[fault[0] % numbers.length] = fault[1];
  return numbers;
}

function assertBatchesAgree(structure, batch, count, Kind, fault) {
  const spread = upTo(200).map((i) => Math.floor((i * count) / 197));
  const queries = withFault(Kind.from(spread), fault);
  assertTwinsAgree(() => structure[batch](queries));
}

(addon?.rankMany ? describe : describe.skip)('the sux kernels and their twins @once', () => {
  const scratch = useScratchFolder();

  it('agree on a Rank9, and on the count of ones', () => {
    fc.assert(
      fc.property(positions, arrayKinds, faults, (ones, Kind, fault) => {
        const bits = bitsAt(ones);
        assert.equal(bits.countOnes(), ones.length);
        assertTwinsAgree(() => defaultBytes(Rank9.from(bits)));
        assertBatchesAgree(Rank9.from(bits), 'rankMany', bits.length, Kind, fault);
      }),
    );
  });

  for (const [name, Selector] of Object.entries(sux)) {
    if (!/^Select.*(Adapt|Const|2)$/.test(name)) continue;
    it(`agree on a ${name}`, () => {
      const samplings = fc.record({
        log2PerInventory: fc.integer({ min: 4, max: 12 }),
        log2WordsPerSubinventory: fc.nat(name.endsWith('2') ? 2 : 4),
      });
      fc.assert(
        fc.property(positions, samplings, arrayKinds, faults, (ones, sampling, Kind, fault) => {
          const bits = bitsAt(ones);
          assertTwinsAgree(() => defaultBytes(Selector.from(bits, sampling)));
          const built = Selector.from(bits, sampling);
          const [batch, count] = name.includes('Zero')
            ? ['selectZeroMany', bits.length - ones.length]
            : ['selectMany', ones.length];
          assertBatchesAgree(
            built.type.deserializeEps(defaultBytes(built)),
            batch,
            count,
            Kind,
            fault,
          );
        }),
        { numRuns: 40 },
      );
    });
  }

  it('agree on fields of every width', () => {
    for (const bitWidth of upTo(65)) {
      const values = fc.array(fc.bigInt(0n, 2n ** BigInt(Math.min(bitWidth, 53)) - 1n), {
        minLength: 16,
        maxLength: 200,
      });
      fc.assert(
        fc.property(values, arrayKinds, faults, (all, Kind, fault) => {
          const numbers = withFault(Kind.from(all, Number), fault);
          assertTwinsAgree(() => defaultBytes(BitFieldVec.from(numbers, { bitWidth })));
          const vector = BitFieldVec.from(all, { bitWidth });
          assertBatchesAgree(vector, 'getMany', all.length, Kind, fault);
        }),
        { numRuns: 10 },
      );
    }
  });

  it('agree on an Elias–Fano list', () => {
    const scales = fc.constantFrom(0.001, 1, 1000, 2 ** 31);
    fc.assert(
      fc.property(positions, scales, arrayKinds, faults, (ones, scale, Kind, fault) => {
        const values = ones.map((one) => Math.floor(one * scale));
        const numbers = withFault(Kind.from(values), fault);
        for (const upperBound of [values.at(-1), 2n ** 58n, 2n ** 64n - 1n]) {
          assertTwinsAgree(() => defaultBytes(EliasFano.from(numbers, { upperBound })));
          const list = EliasFano.from(values, { upperBound });
          assertBatchesAgree(list, 'getMany', values.length, Kind, fault);
        }
      }),
    );
  });

  it('agree on a rear-coded list, and on its errors', () => {
    const unit = fc.oneof(
      { weight: 400, arbitrary: fc.constantFrom('a', 'b', 'a'.repeat(62)) },
      { weight: 20, arbitrary: fc.constantFrom('é', '😀', 'b'.repeat(4000), 'a'.repeat(16_500)) },
      { weight: 1, arbitrary: fc.constantFrom('\0', '\ud83d') },
    );
    const strings = fc.array(fc.string({ unit, maxLength: 5 }), { maxLength: 60, size: 'max' });
    fc.assert(
      fc.property(strings, fc.integer({ min: 1, max: 20 }), fc.boolean(), (all, ratio, sorts) => {
        const items = sorts ? all.toSorted(sux.compareUtf8) : all;
        assertTwinsAgree(() => {
          const list = RearCodedList.from(items, { ratio });
          const answers = items.map((item, i) => [
            list.get(i),
            list.indexOf(item),
            list.indexOf(`${item}a`),
          ]);
          return [defaultBytes(list), answers];
        });
      }),
    );
  });

  it('agree with any byte of a RearCodedList changed @slow', () => {
    const words = ['', 'a', 'ab', 'abé', 'b'.repeat(130), 'bc', 'bcd', 'c'];
    const { type } = RearCodedList.from(words);
    const bytes = new Uint8Array(type.serialize(RearCodedList.from(words, { ratio: 3 })));
    for (const [offset, byte] of bytes.entries()) {
      for (const flipped of [0x01, 0x80]) {
        const read = outcomeOf(() => type.deserializeEps(bytes.with(offset, byte ^ flipped)));
        if (typeof read === 'string') continue;
        assertTwinsAgree(() =>
          words.map((word, i) => [
            outcomeOf(() => read.get(i)),
            outcomeOf(() => read.lowerBound(word)),
          ]),
        );
      }
    }
  });

  it('hash keys of every length alike, and read the same values', () => {
    const keys = fc.oneof(
      fc.uniqueArray(fc.string({ unit: 'binary-ascii', maxLength: 300, size: 'max' })),
      fc.uniqueArray(fc.string({ unit: 'binary', maxLength: 600, size: 'max' })),
      fc.uniqueArray(fc.maxSafeInteger(), { size: 'medium' }),
    );
    const property = fc.property(keys, fc.nat(52), (given, bits) => {
      assertTwinsAgree(() => {
        const func = sux.VFunc.from(given.map((key, i) => [key, Math.floor(2 ** bits / (i + 1))]));
        return [func.type.serialize(func), func.getMany(given), given.map((key) => func.get(key))];
      });
    });
    fc.assert(property, { seed: 18, numRuns: 40 });
  });

  const sample = runningSums(upTo(150).map((i) => 1 + ((i * i) % 17)));
  const sampling = { log2PerInventory: 5, log2WordsPerSubinventory: 1 };
  const selectors = (bits) => SelectAdapt.from(bits, sampling);
  const SAMPLES = [
    [Rank9.from(bitsAt(sample)), 'rank', upTo(140).map((i) => 9 * i)],
    [selectors(bitsAt(sample)), 'select', upTo(152)],
    [BitFieldVec.from(sample), 'get', upTo(152)],
    [EliasFano.from(sample, { selectors }), 'get', upTo(152)],
  ];

  for (const [structure, query, queries] of SAMPLES) {
    const { type } = structure;
    const { name } = structure.constructor;

    it(`agree with any byte of a ${name} changed @slow`, () => {
      const bytes = new Uint8Array(type.serialize(structure));
      for (const [offset, byte] of bytes.entries()) {
        for (const flipped of [0x01, 0x40, 0x80, 0xff]) {
          const read = outcomeOf(() => type.deserializeEps(bytes.with(offset, byte ^ flipped)));
          if (typeof read === 'string') continue;
          // As arrays, since typed ones are compared by their bits, in which NaNs differ.
          const batch = () => Array.from(read[`${query}Many`](queries));
          const singly = () => Array.from(queries, (each) => read[query](each) ?? NaN);
          // A single rank may count back from the next counter, and so meet other damage.
          if (query === 'rank') assertTwinsAgree(batch);
          else assert.deepEqual(outcomeOf(batch), outcomeOf(singly));
        }
      }
    });

    it(`throw once the memory of a ${name} is detached`, () => {
      type.store(scratch(), structure, { sync: false });
      const file = type.mmap(scratch());
      const mapped = file.uncase();
      file.close({ detach: true });
      assertRefuses(() => mapped[`${query}Many`](queries), 'CLOSED', /closed or detached/);
    });
  }

  it('do nothing with arrays too short for their sizes, and refuse other arguments', () => {
    const [numbers, answers] = [Uint32Array.from(upTo(100)), new Float64Array(100)];
    const none = new Int32Array(0);
    const inventory = [none, none, 1000, 100, 0, 4, 1];
    assert.equal(addon.rankMany(numbers, answers, none, none, 1000, 100), 100);
    assert.equal(addon.selectMany(numbers, answers, ...inventory), 100);
    assert.equal(addon.getManyFields(numbers, answers, none, 100, 7), 100);
    assert.equal(addon.getManyEliasFano(numbers, answers, none, 100, 7, 99, ...inventory), 100);
    assert.equal(addon.countBlocks(none, none, 5), 0);
    assert.equal(addon.sampleRecords(0, ...inventory), 0);
    assert.equal(addon.packFields(numbers, none, 7), 0);
    assert.equal(addon.packEliasFano(numbers, none, 0, none, 99), 0);
    const [empty, text] = [new Uint8Array(0), Buffer.from('a\0b')];
    assert.equal(addon.getString(empty, 0, 0, empty), undefined);
    assert.equal(addon.searchStrings(empty, none, 9, 3, text, 3), undefined);
    assert.equal(addon.codeStrings(text, 3, 1, 1, 1, empty, 0, new Int32Array(4), 0), undefined);
    assert.equal(addon.codeStrings(text, 3, 1, 1, 1, new Uint8Array(99), 0, none, 0), undefined);
    const signature = new Int32Array(4);
    assert.equal(addon.signKey('é', 0, 0, signature), false);
    assert.equal(addon.signKeys(text, Uint32Array.of(4), 0, 0, signature), false);
    assert.equal(
      addon.retrieveMany(signature, new Float64Array(1), signature, 0, 7, 0, 3, 1),
      false,
    );
    for (const name of KERNELS) assert.throws(() => addon[name]('words'), TypeError);
  });
});
