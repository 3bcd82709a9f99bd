// The input is the start of a file.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { findHeader, parseHeader } from '#lib/format/header.js';
import { typeOfSource } from '#lib/schemaless/type-of.js';
import { attempt, isRefusal } from '../../damage/examine.js';
import { headerIn } from '../../damage/forge.js';
import { makeSpecimens } from '../../damage/specimens.js';
import { openBytes, sourceOf } from '../read-all.js';

export const MEASURED = /^format.(header|mismatch|format-1-match)/;
export const WORDS = ['epserde ', ' edrespe', 'version https://git-lfs', 'epstrail', '\0\x01'];

const EXPECTED = [eps.u8, eps.vec(eps.string), eps.option(eps.string), eps.range(eps.u32)];

export function makeSeeds(folder) {
  return Object.values(makeSpecimens(folder))
    .flat()
    .map(({ bytes }) => headerIn(bytes));
}

export function test(input) {
  const source = sourceOf(input);
  const header = attempt(() => parseHeader(findHeader(source)));
  if (isRefusal(header)) return;
  const { major, minor, typeName, byteLength } = header;
  assert.equal(input.toString('latin1', 0, 8), 'epserde ');
  assert.ok(['1.0', '1.1', '2.0'].includes(`${major}.${minor}`));
  assert.equal(byteLength, headerIn(input).length);
  assert.equal(typeName, input.toString('utf8', major === 1 ? 37 : 85, byteLength));
  attempt(() => typeOfSource(openBytes(input)));
  for (const type of EXPECTED) {
    const isAccepted = !isRefusal(attempt(() => type.deserializeFull(input)));
    if (isAccepted && major === 2) assert.equal(header.typeHash, type.typeHash);
  }
}
