// A server can make a file whose checksums are right, and whose content is not.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { openRemote } from 'epserde/remote';
import * as fc from 'fast-check';
import { everything } from '../any/support.js';
import { dictionary } from '../schemaless/values.js';
import { runs } from '../support/random-types.js';
import { splitFile } from '../support/trailer.js';
import { FLIGHT_COLUMNS, flightAt, range } from '../table/support.js';
import { resealed, sourceOf, stored } from './support.js';

const words = range(700, (i) => `word ${i}`);
const mixed = (i) => [i, `${i}`, [i], { i }][i % 4];

const FILES = {
  vectors: () => stored(eps.vec(eps.vec(eps.string)), [words, [], words.slice(600), words]),
  'a map': () =>
    stored(
      eps.map(eps.string, eps.option(eps.u8)),
      words.map((word) => [word, 1]),
    ),
  'a table': () =>
    stored(eps.table(FLIGHT_COLUMNS, { index: ['origin', 'delay'] }), range(40, flightAt)),
  'eps.any': () => stored(eps.any, everything()),
  'irregular data': () =>
    eps.serialize([
      1,
      'a',
      range(40, mixed),
      dictionary(70, mixed),
      new Map(range(9, (i) => [mixed(i), i])),
    ]),
};

async function ifSound(call) {
  try {
    return await call;
  } catch (error) {
    if (!(error instanceof eps.EpserdeError)) throw error;
    return undefined;
  }
}

async function explore(handle, depth) {
  const searches = [
    handle.where('origin', { gte: 'L' }),
    handle.where('delay', null).where('late', true),
  ];
  for (const each of [handle, handle.slice(1, -1), ...searches]) await ifSound(each.value());
  const keys = ((await ifSound(handle.keys())) ?? []).filter((key) => Object(key) !== key);
  const chosen = keys.length > 9 ? [keys[0], keys[keys.length >> 1], keys.at(-1)] : keys;
  if (depth > 0) for (const key of chosen) await explore(handle.at(key), depth - 1);
}

describe('a forged remote file gives values or an EpserdeError', () => {
  for (const [name, make] of Object.entries(FILES)) {
    it(`in ${name}`, () => {
      const file = make();
      const start = eps.readHeader(file).byteLength;
      // The frame of the trailer stays whole. What a reader trusts most lies near the ends of the body and of the index.
      const span = file.length - start - 88;
      const bodyBytes = splitFile(file).bare.length - start;
      const near = fc.nat(Math.min(bodyBytes, 300) - 1);
      const places = fc.oneof(
        fc.nat(span - 1),
        near,
        ...[bodyBytes, span].map((end) => near.map((at) => end - 1 - at)),
      );
      const edits = fc.array(fc.tuple(fc.noBias(places), fc.nat(255)), {
        minLength: 1,
        maxLength: 3,
      });
      let opened = 0;
      const property = fc.asyncProperty(edits, async (chosen) => {
        const forged = Buffer.from(file);
        for (const [at, byte] of chosen) forged[start + at] = byte;
        const remote = await ifSound(openRemote(sourceOf(resealed(forged, 512))));
        if (remote !== undefined) await explore(remote, 2);
        opened += Number(remote !== undefined);
      });
      return fc.assert(property, runs(25)).then(() => assert(opened > 5));
    });
  }
});
