import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { EliasFano, Rank9, RearCodedList, SelectAdaptConst, SelectFixed2 } from 'epserde/sux';
import { useScratchFolder } from '../support/scratch.js';
import { bitVecOf, bitsOfRuns } from './plain-data.js';
import { makeSamples } from './samples.js';
import { assertRefuses } from './support.js';

const SAMPLES = Object.entries(makeSamples());

/** Every byte of the body, except inside long stretches of zeros. */
function offsetsToDamage({ type, structure, format }) {
  const bytes = type.serialize(structure, { format });
  const nameOffset = format === undefined ? 85 : 37;
  const isAmongZeros = (offset) =>
    bytes.subarray(offset - 40, offset + 40).every((byte) => byte === 0);
  const nameLength = Buffer.from(bytes).readUInt32LE(nameOffset - 8);
  return {
    bytes,
    offsets: [...bytes.keys()]
      .slice(nameOffset + nameLength)
      .filter((offset) => !isAmongZeros(offset)),
  };
}

function assertSane(answer) {
  if (Array.isArray(answer)) answer.forEach(assertSane);
  else if (answer?.index !== undefined) assertSane([answer.index, answer.value]);
  else if (typeof answer === 'number')
    assert(Number.isSafeInteger(answer) && answer >= -1, `answered ${answer}`);
}

/** Runs an action that may fail, though only with an error of ours. */
function attempt(action, outcomes) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof eps.EpserdeError)) throw error;
    outcomes.add(error.code);
    return undefined;
  }
}

describe('a damaged structure @once', () => {
  for (const [title, sample] of SAMPLES) {
    it(`gives answers or errors of ours, with any byte of ${title} changed`, () => {
      const { type, queries, format } = sample;
      const { bytes, offsets } = offsetsToDamage(sample);
      const outcomes = new Set();
      for (const offset of offsets) {
        const byte = bytes[offset];
        for (const damaged of new Set([byte ^ 1, byte ^ 0x80, byte ^ 0xc0, byte ^ 0xff, 0])) {
          const copy = bytes.with(offset, damaged);
          const load = damaged === 0 ? 'deserializeFull' : 'deserializeEps';
          const structure = attempt(() => type[load](copy), outcomes);
          if (structure === undefined) continue;
          attempt(() => type.serialize(structure, { format }), outcomes);
          for (const query of queries) {
            assertSane(attempt(() => query(structure), outcomes));
          }
        }
      }
      assert(outcomes.has('ERR_EPSERDE_INVALID_DATA'));
    });
  }

  /** Reads a structure after `change` has worked on the last 64-bit words of its bytes. */
  function withTail(structure, count, change) {
    const bytes = new Uint8Array(structure.type.serialize(structure));
    change(new BigUint64Array(bytes.buffer, bytes.length - 8 * count, count));
    return structure.type.deserializeEps(bytes);
  }

  const bits = () => bitVecOf(bitsOfRuns([3, 2, 600, 5]));

  it('says so when an inventory points at a zero, or past the bits', () => {
    for (const position of [0n, 610n, 2n ** 40n]) {
      const selector = withTail(SelectFixed2.from(bits()), 6, (words) => (words[0] = position));
      assertRefuses(() => selector.select(0), 'INVALID_DATA', /damaged/);
    }
  });

  it('says so at once when the sizes of the parts disagree', () => {
    const lastWord = (words) => words[0]++;
    assertRefuses(
      () => withTail(SelectAdaptConst.from(bits()), 2, lastWord),
      'INVALID_DATA',
      /does not fit its 610 bits/,
    );
    assertRefuses(
      () => withTail(Rank9.from(bits()), 2, (words) => (words[0] = 611n)),
      'INVALID_DATA',
      /claims 611 ones/,
    );
    const plain = EliasFano.from([1, 5], { selectors: (high) => high });
    assertRefuses(() => withTail(plain, 1, lastWord), 'INVALID_DATA', /parts of other sizes/);
  });

  it('is noticed when the const parameters are wrong, which sux 0.3 does not hash', () => {
    const selector = SelectFixed2.from(bitVecOf(bitsOfRuns([0, 3000])), { log2PerInventory: 8 });
    const bytes = selector.type.serialize(selector, { format: '0.4' });
    assertRefuses(() => SelectFixed2.type().deserializeEps(bytes), 'INVALID_DATA', /does not fit/);
  });

  it('says so when a string is not UTF-8', () => {
    const list = RearCodedList.from(['café']);
    const bytes = Buffer.from(list.type.serialize(list));
    bytes[bytes.indexOf('é') + 1] = 0x41;
    assertRefuses(() => list.type.deserializeEps(bytes).get(0), 'INVALID_DATA', /UTF-8/);
  });
});

// Detaching slows every typed array of the process, so this runs in one pass only.
describe('a structure whose memory was detached @once', () => {
  const scratch = useScratchFolder();

  for (const [title, { type, structure, queries, format }] of SAMPLES) {
    it(`throws from every query of ${title}`, () => {
      type.store(scratch(), structure, { format, sync: false });
      const file = type.mmap(scratch());
      const mapped = file.uncase();
      file.close({ detach: true });
      for (const query of [...queries, () => type.serialize(mapped, { format })]) {
        assertRefuses(() => query(mapped), 'CLOSED', /closed or detached/);
      }
    });
  }

  it('throws from an index on the heap over mapped bits, and from an iteration under way', () => {
    const vector = bitVecOf(bitsOfRuns([3, 200]));
    vector.type.store(scratch(), vector, { sync: false });
    const file = vector.type.mmap(scratch());
    const stack = SelectAdaptConst.from(Rank9.from(file.uncase()));
    const iterator = stack[Symbol.iterator]();
    iterator.next();
    file.close({ detach: true });
    for (const query of [() => stack.rank(9), () => stack.select(9), () => iterator.next()]) {
      assertRefuses(query, 'CLOSED', /closed/);
    }
  });
});
