// The input is the encoding of an eps.any value, without the zeros that fill its last word.
import * as eps from 'epserde';
import { digest } from '../../damage/digest.js';
import { assertAgree, attempt, isRefusal, useEps } from '../../damage/examine.js';
import { anyValues } from '../../damage/specimens.js';
import { bytesOf, fileOf, pad, u64 } from '../../support/bytes.js';

export const MEASURED = /^extensions.any.(decoder|document|items|key|lazy-|nodes|verify)/;
export const WORDS = [
  ...[0x80, 0x81, 0x85, 0x88, 0x90, 0xa0, 0xa1, 0xa2, 0xb0, 0xc0, 0xdf].map((tag) => [1, tag]),
  ...[0x98, 0x99, 0x9a].map((tag) => [0, 0, 0, tag]),
  ...[0, 12, 0x7f].map((classNumber) => [0, classNumber, 0xa5]),
  [1, 1, 0xb1],
  [1, 1, 0xe0],
].map((bytes) => Buffer.from(bytes));

const headOf = (words) => fileOf(eps.any, u64(words), pad(8));

export function makeSeeds() {
  return Object.values(anyValues()).map((value) => {
    const bytes = eps.any.serialize(value);
    return Buffer.from(bytes.subarray(headOf(0).length, -1 - bytes.at(-1)));
  });
}

export function test(input) {
  const zeros = 7 - (input.length % 8);
  const words = bytesOf(input, Buffer.alloc(zeros), [zeros]);
  const bytes = new Uint8Array(bytesOf(headOf(words.length / 8), words));
  const verdict = attempt(() => eps.verify(bytes, { type: eps.any, acceptStructureOnly: true }));
  const outcomes = [attempt(() => digest(eps.any.deserializeFull(bytes)))];
  for (const readOnly of [false, true]) {
    const open = () => eps.any.deserializeEps(bytes, { readOnly });
    const view = attempt(open);
    // A walk remembers what it read, so look-ups and copies also get a view that is untouched.
    outcomes.push(
      ...(isRefusal(view) ? [view] : useEps(view)),
      attempt(() => digest(open(), { byLookUp: true })),
      attempt(() => digest(eps.toFull(open()))),
    );
  }
  if (!isRefusal(verdict)) assertAgree(outcomes);
}
