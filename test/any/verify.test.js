// verify makes a small part whole, which the sweeps and the fuzzer try. It goes into a large one.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { digest } from '../damage/digest.js';
import { assertAgree, attempt, isRefusal } from '../damage/examine.js';
import { dictionary, range } from '../schemaless/values.js';
import { failure } from '../support/errors.js';
import { READERS, verify } from './support.js';

describe('verify, in large parts of eps.any @once', () => {
  const long = 'x'.repeat(2 ** 16);
  const members = new Set([[long, 'marker'], NaN, new Date(1), ...range(7, String)]);
  const map = new Map([...range(9, (i) => [i, 'twice']), ['members', members]]);
  const inner = { list: [...range(256, (i) => i % 7), map], last: 0.5 };

  it('names the path to the damage', () => {
    const bytes = Buffer.from(eps.any.serialize({ ...dictionary(300, Number), inner }));
    bytes[bytes.indexOf('marker')] = 0xff;
    const field = 'inner.list[256].entries[9][0][1]';
    assert.throws(() => verify(bytes), failure('INVALID_DATA', { field, message: /UTF-8/ }));
  });

  it('passes only what reads the same in every way', () => {
    const sound = eps.any.serialize(inner);
    const verdicts = { passed: 0, refused: 0 };
    for (let at = Buffer.from(sound).indexOf('marker'); at < sound.length; at++) {
      const bytes = Uint8Array.from(sound);
      bytes[at] ^= [1, 4, 128][at % 3];
      const isRefused = isRefusal(attempt(() => verify(bytes)));
      verdicts[isRefused ? 'refused' : 'passed']++;
      if (isRefused) continue;
      const outcomes = Object.values(READERS).flatMap((read) =>
        [false, true].map((byLookUp) => attempt(() => digest(read(bytes), { byLookUp }))),
      );
      assertAgree(outcomes);
    }
    assert.ok(verdicts.passed > 15 && verdicts.refused > 150, JSON.stringify(verdicts));
  });
});
