// The first byte of the input says what the rest is: a whole file, whose checksums are then made
// right; or a type's description, an index and a body, which get a header and a frame to fit them.
// The description is JSON, or else bytes for `drawRows`.
import assert from 'node:assert/strict';
import { UsageError } from '#lib/cli/problems.js';
import { rustCrates } from '#lib/cli/schema/rust-source.js';
import { isDefinable, isExact } from '#lib/cli/schema/ts-definable.js';
import { definitionsSource } from '#lib/cli/schema/ts-definitions.js';
import { evolvingSource, valuesSource } from '#lib/cli/schema/ts-values.js';
import { bind } from '#lib/format/bind.js';
import { storedFormOf } from '#lib/format/stored-form.js';
import { printType } from '#lib/format/trailer/print-type.js';
import { hashesOf } from '#lib/types/hash/hashes.js';
import { typeOfSource, typeOfText } from '#lib/schemaless/type-of.js';
import * as eps from 'epserde';
import { asRefusal, attempt, isRefusal } from '../../damage/examine.js';
import { headerIn, seal, withFooterSum } from '../../damage/forge.js';
import { describedSpecimens, makeSpecimens } from '../../damage/specimens.js';
import { bytesOf, u64 } from '../../support/bytes.js';
import { splitFile } from '../../support/trailer.js';
import { drawRows } from '../drawn-type.js';
import { openBytes, readAll } from '../read-all.js';

export const MEASURED =
  /^(format.(trailer|broken-trailer|parse-type|stored-type)|codec.vector-index|types.(derive|extent)|schemaless.roles)/;

const SEPARATOR = bytesOf('f0 f1 f2 f3');
const WHOLE_FILE = 0;
const FIRST_DRAWN = 128;
const FORMATS = ['0.13', '0.13', '0.12', '0.8'];
const Other = eps.struct('geo::Track', {
  points: eps.vec(eps.u8),
  kind: eps.enum('t::E', { A: null }),
});

const TRANSFORMS = ['map', 'set', 'dictionary', 'date', 'bigint', 'Buffer', 'dynamic'].map(
  (role) => `,{"kind":"transform","role":"${role}","item":0}`,
);

export const WORDS = [
  ...TRANSFORMS,
  ...['vec', 'phantom'].map((kind) => `,{"kind":"${kind}","item":1}`),
  ',{"kind":"array","item":1,"length":0}',
  ',{"kind":"struct","name":"a::B","members":[0,1],"generics":[1]}',
  ...`"asNumber":true, "nonZero":true, "boxed":true, "zeroCopy":true, "packed":2, "align":16, "repr":"i8",
    "generics":[0], "discriminant":"-1", ,{"key":"__proto__"} ,{"optional":true} sux:: r# epstrail`.split(
    /\s+/,
  ),
];

export function makeSeeds(folder) {
  const specimens = [...Object.values(makeSpecimens(folder)).flat(), ...describedSpecimens()];
  const files = specimens.filter(({ hasTrailer }) => hasTrailer).map(({ bytes }) => bytes);
  const inParts = files.map((bytes) => {
    const { bare, sections } = splitFile(bytes);
    const parts = [sections.TYPE, sections.INDX ?? [], bare.subarray(headerIn(bare).length)];
    return bytesOf([1], ...parts.flatMap((part) => [SEPARATOR, part]).slice(1));
  });
  const drawn = Array.from({ length: 56 }, (_, i) =>
    bytesOf(
      [FIRST_DRAWN + (i % 4), i, 1, 0, 0, i >> 2],
      SEPARATOR,
      SEPARATOR,
      u64(1),
      Buffer.alloc(40),
    ),
  );
  return [...inParts, ...drawn, ...files.slice(0, 8).map((bytes) => bytesOf([WHOLE_FILE], bytes))];
}

function cutAtSeparator(bytes) {
  const at = bytes.indexOf(SEPARATOR);
  return at < 0
    ? [bytes, bytesOf()]
    : [bytes.subarray(0, at), bytes.subarray(at + SEPARATOR.length)];
}

function withSums(file) {
  try {
    const { bare, sections } = splitFile(file);
    const { SUMS: _, ...others } = sections;
    return seal(bare, others);
  } catch (error) {
    // The frame is too broken for the test's own parser.
    if (error instanceof RangeError) return file;
    throw error;
  }
}

function writeSource(type) {
  if (isDefinable(type))
    attempt(() => (isExact(type) ? definitionsSource(type) : evolvingSource(type)));
  else attempt(() => valuesSource(type));
  try {
    rustCrates(type);
  } catch (error) {
    if (!(error instanceof UsageError)) asRefusal(error);
  }
}

function testParts(rest, mode) {
  const format = FORMATS[mode % FORMATS.length];
  const [given, after] = cutAtSeparator(rest);
  const TYPE = mode < FIRST_DRAWN ? given : Buffer.from(JSON.stringify(drawRows(given)));
  const [INDX, body] = cutAtSeparator(after);
  const type = attempt(() => typeOfText(TYPE.toString()));
  const encoding = isRefusal(type) ? type : attempt(() => storedFormOf(type, format));
  if (isRefusal(encoding) || isRefusal(attempt(() => storedFormOf(type, undefined)))) return;
  const again = typeOfText(printType(type));
  assert.deepEqual(hashesOf(again), hashesOf(type));
  writeSource(type);
  const file = seal(bytesOf(encoding.header, body), INDX.length > 0 ? { TYPE, INDX } : { TYPE });
  attempt(() => bind(openBytes(file), Other.description));
  readAll(file, typeOfSource);
}

export function test(input) {
  const [mode = WHOLE_FILE] = input;
  const rest = input.subarray(1);
  if (mode !== WHOLE_FILE) return testParts(rest, mode);
  for (const file of [withFooterSum(rest), withSums(rest)]) readAll(file, typeOfSource);
}
