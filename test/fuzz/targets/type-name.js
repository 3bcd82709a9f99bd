// The input is the name in a header, whose hashes are made to fit it.
import assert from 'node:assert/strict';
import { storedFormOf } from '#lib/format/stored-form.js';
import { hashesOf } from '#lib/types/hash/hashes.js';
import { typeOfSource } from '#lib/schemaless/type-of.js';
import { typeOfRustName } from '#lib/extensions/registry.js';
import { parseType } from '#lib/types/parse-name.js';
import { valueTypeName } from '#lib/types/type-name.js';
import { attempt, isRefusal } from '../../damage/examine.js';
import { headerIn } from '../../damage/forge.js';
import { makeSpecimens } from '../../damage/specimens.js';
import { headerOf } from '../../support/bytes.js';
import { openBytes } from '../read-all.js';

export const MEASURED = /^(types.(parse|define)|sux.(recognize|named-types))/;
export const WORDS = `Vec< Box< Option< Result< Bound< ControlFlow< Range< RangeInclusive< RangeTo<
  RangeFull PhantomData< NonZero< NonZeroU8 String str u8 u128 usize bool char f64 fn( -> &'a &mut
  *const *mut DefaultHasher BuildHasherDefault< core:: ;0] ;4294967296] (), ::MAX`.split(/\s+/);

const FORMATS = ['0.13', '0.12', '0.10.0', '0.8', '0.6', '0.2'];

export function makeSeeds(folder) {
  const names = Object.values(makeSpecimens(folder))
    .flat()
    .map(({ bytes }) => headerIn(bytes).toString('utf8', bytes[8] === 1 ? 37 : 85));
  return [...new Set(names)];
}

export function test(input) {
  const typeName = input.toString();
  const context = { recognize: typeOfRustName, finish: (type) => type };
  const type = typeOfRustName(typeName, () => true, context) ?? attempt(() => parseType(typeName));
  if (isRefusal(type)) return;
  attempt(() => storedFormOf(type, FORMATS[input.length % FORMATS.length]));
  if (isRefusal(attempt(() => storedFormOf(type, undefined)))) return;
  const hashes = hashesOf(type);
  const found = typeOfSource(openBytes(headerOf({ ...hashes, typeName })));
  assert.deepEqual(hashesOf(found), hashes);
  if (type.kind !== 'transform') assert.deepEqual(hashesOf(parseType(valueTypeName(type))), hashes);
}
