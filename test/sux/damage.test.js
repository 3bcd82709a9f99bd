import assert from 'node:assert/strict';
import { EliasFano, Rank9, RearCodedList, SelectAdaptConst, SelectFixed2 } from 'epserde/sux';
import { useScratchFolder } from '../support/scratch.js';
import { bitVecOf, bitsOfRuns } from './plain-data.js';
import { makeAllSamples, makeSamples } from './samples.js';
import { assertRefuses } from './support.js';
import { sweep } from './sweep/sweep.js';

describe('a damaged structure @once', () => {
  const scratch = useScratchFolder();

  for (const [title, sample] of Object.entries(makeSamples())) {
    it(`gives answers or errors of ours, with ${title} cut or changed at any byte @slow`, () => {
      const tally = sweep(sample, scratch(), { isQuick: true });
      assert(tally.refusedAtOpening > 0 && tally.answered > 0);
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

  it('throws from every query of every structure', () => {
    for (const { type, structure, queries, format } of Object.values(makeAllSamples())) {
      type.store(scratch(), structure, { format, sync: false });
      const file = type.mmap(scratch());
      const mapped = file.uncase();
      file.close({ detach: true });
      for (const query of [...queries, () => type.serialize(mapped, { format })]) {
        assertRefuses(() => query(mapped), 'CLOSED', /value\.eps: .*closed or detached/);
      }
    }
  });

  it('throws from an index on the heap over mapped bits, and from an iteration under way', () => {
    const vector = bitVecOf(bitsOfRuns([3, 200]));
    vector.type.store(scratch(), vector, { sync: false });
    const file = vector.type.mmap(scratch());
    const stack = SelectAdaptConst.from(Rank9.from(file.uncase()));
    const iterator = stack[Symbol.iterator]();
    iterator.next();
    file.close({ detach: true });
    for (const query of [() => stack.rank(9), () => stack.select(9), () => iterator.next()]) {
      assertRefuses(query, 'CLOSED', /value\.eps: .*closed/);
    }
  });
});
