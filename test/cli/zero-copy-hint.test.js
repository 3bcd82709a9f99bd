import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { EliasFano } from 'epserde/sux';
import { useScratchFolder } from '../support/scratch.js';
import { epserde } from './support.js';

const Point = (options) =>
  eps.struct('geo::Point', { x: eps.f32, y: eps.array(eps.u8, 2) }, options);
const Kind = eps.enum('geo::Kind', { Walk: null, Ride: [eps.u8] });
const Boxed = (T) => eps.struct('geo::Boxed', [T], { generics: [T] });

describe('the note of epserde schema on what could be zero-copy @once', () => {
  const file = useScratchFolder();

  async function named(...types) {
    eps.vec(eps.struct('geo::All', [eps.string, ...types])).store(file(), [], { sync: false });
    const notes = [];
    for (const lang of ['ts', 'rust']) {
      const { status, stdout, stderr } = await epserde(['schema', file(), '--lang', lang]);
      assert.equal(status, 0);
      assert.doesNotMatch(stdout, /could be zero-copy/);
      notes.push(/^(.*) could be zero-copy/m.exec(stderr)?.[1]);
    }
    assert.equal(notes[0], notes[1]);
    return notes[0];
  }

  it('names each struct and enum whose fields are all zero-copy, once', async () => {
    assert.equal(await named(Point(), Kind, eps.vec(Point())), 'geo::Point, geo::Kind');
    assert.equal(await named(eps.map(eps.string, Point())), 'geo::Point');
    assert.equal(await named(Boxed(Point({ zeroCopy: true }))), 'geo::Boxed');
  });

  it('is absent where nothing could change, or nothing would be gained', async () => {
    assert.equal(await named(Point({ zeroCopy: true })), undefined);
    assert.equal(await named(Boxed(eps.u8), Boxed(eps.string)), undefined);
    assert.equal(await named(eps.phantom(Point()), eps.table({ x: eps.u8 })), undefined);
    assert.equal(await named(EliasFano.type(), eps.any, eps.date), undefined);
    assert.equal(await named(eps.map(eps.u8, eps.u8, { module: 'geo' })), undefined);
  });
});
