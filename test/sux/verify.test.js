import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import {
  BitFieldVec,
  CompIntList,
  CountBitVec,
  EliasFano,
  MappedRearCodedList,
  PartialArray,
  PrefixSumIntList,
  Rank9,
  RearCodedList,
  SelectAdaptConst,
} from 'epserde/sux';
import { useScratchFolder } from '../support/scratch.js';
import { bitVecOf, bitsOfRuns } from './plain-data.js';
import { makeAllSamples } from './samples.js';
import { assertRefuses } from './support.js';

const bits = () => bitVecOf(bitsOfRuns([8, 8, 8, 8, 8, 8, 600, 5]));
const LEADING_BITS = Buffer.from('00ff00ff00ff', 'hex');
const u64s = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);

describe('a structure in a file without checksums @once', () => {
  const scratch = useScratchFolder();

  /** Stores a structure as a field, with the last `from` among its bytes overwritten by `to`. */
  function storeChanged(structure, from, to) {
    const type = eps.struct('app::Holder', { part: structure.type });
    const bytes = Buffer.from(type.serialize({ part: structure }));
    bytes.set(Buffer.from(to), bytes.lastIndexOf(from));
    fs.writeFileSync(scratch(), bytes);
    return type;
  }

  it('passes verify when it is sound, in every generation', () => {
    for (const { type, structure, format } of Object.values(makeAllSamples())) {
      type.store(scratch(), structure, { format, trailer: false, sync: false });
      eps.verify(scratch(), { acceptStructureOnly: true });
    }
  });

  const list = () => EliasFano.from([0x41, 0x42, 0x300], { upperBound: 0x301 });
  const words = () => RearCodedList.from(['ant', 'ape', 'bé', 'cat'], { ratio: 3 });
  const sparse = () =>
    PartialArray.from(
      [0x41, 0x42, 0x43].map((at) => [at, 0]),
      { valueType: eps.u8, length: 0x300 },
    );
  const FAULTS = [
    [() => CountBitVec.from(bits()), LEADING_BITS, [1], /claims 29 ones, and has 30/],
    [() => Rank9.from(bits()), LEADING_BITS, [1], /miscounts the ones before bit 64/],
    [
      () => SelectAdaptConst.from(bits()),
      LEADING_BITS,
      [1, 0xfe],
      /disagrees with its bits near rank 0/,
    ],
    [list, u64s(0x4241), [0x43], /value 1 of an Elias–Fano list is less than/],
    [list, u64s(0x4241), [0x41, 0x42, 2], /up to 769 ends in 770/],
    [list, u64s(0x41, 0x300), [0x40], /from 65 to 768 claims other ends/],
    [words, 'cat', 'aat', /item 3 of a rear-coded list is out of order/],
    [words, 'é', [0xc3, 0x41], /item 2 of a rear-coded list is not valid UTF-8/],
    [words, u64s(0, 13), u64s(0, 12), /item 3 of a rear-coded list is not where its pointer says/],
    [words, '\x03cat', [4], /item 3 of a rear-coded list reaches outside/],
    [
      () => MappedRearCodedList.from(['c', 'a', 'b']),
      u64s(0b01_00_10, 2),
      [0b01_00_11],
      /map .* points outside/,
    ],
    [
      () => PrefixSumIntList.from([0x41, 0x2c0]),
      u64s(0, 0x301, 1, 0x014100),
      u64s(1, 0x301, 1, 0x014101),
      /first delimiter of a list is 1/,
    ],
    [
      () => CompIntList.from([2n ** 64n - 9n, 2n ** 64n - 2n]),
      u64s(2n ** 64n - 9n),
      [0xfa],
      /no value of usize/,
    ],
    [
      () => CompIntList.from([0, 120, 2n ** 62n]),
      Buffer.from([68, 0, 0, 0, 0, 0, 0, 0, 0]),
      u64s(68).toString('latin1') + '\x01',
      /suit unaligned reads/,
    ],
    [sparse, u64s(0x434241), [0x41, 0x43], /has a position twice/],
  ];

  for (const [make, from, to, message] of FAULTS) {
    it(`fails verify with "${message.source}"`, () => {
      const type = storeChanged(make(), from, to);
      const verify = () => eps.verify(scratch(), { type, acceptStructureOnly: true });
      assertRefuses(verify, 'INVALID_DATA', message, 'part');
    });
  }

  it('names the file in the error of a query', () => {
    const cases = [
      [words(), 'é', [0xc3, 0x41], (part) => part.get(2)],
      [words(), '\x03cat', [4], (part) => part.indexOf('cat')],
      [list(), u64s(0x4241), [0x41, 0x42, 2], (part) => part.get(2)],
      [SelectAdaptConst.from(bits()), LEADING_BITS, [1, 0xfe], (part) => part.select(0)],
      [BitFieldVec.from([2n ** 60n]), u64s(2n ** 60n), [1], (part) => part.get(0)],
    ];
    for (const [structure, from, to, query] of cases) {
      const file = storeChanged(structure, from, to).mmap(scratch());
      assert.throws(() => query(file.uncase().part), { name: 'EpserdeError', file: scratch() });
      file.close();
    }
  });
});
