import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { everyTag } from './released/any-value.js';
import { Track, inferred, offsets, track } from './released/values.js';

const released = (name) => new URL(`released/trailer-1-${name}.eps`, import.meta.url);

describe('files with version 1 of the trailer', () => {
  const CASES = [
    ['format-2.0', track, [eps, Track]],
    ['format-1.1', track, [eps, Track]],
    ['format-1.0', track.names[0], [eps, eps.vec(eps.string)]],
    ['inferred', inferred, [eps]],
    ['any', everyTag, [eps, eps.any]],
  ];
  for (const [name, value, loaders] of CASES) {
    it(`open whole: ${name}`, () => {
      eps.verify(released(name));
      for (const loader of loaders) {
        assert.deepEqual(loader.loadFull(released(name)), value);
        assert.deepEqual(eps.toFull(loader.mmap(released(name)).uncase()), value);
      }
    });
  }

  it('answer look-ups from their hash tables and their index', () => {
    const { names, stops } = Track.mmap(released('format-2.0')).uncase();
    assert.deepEqual(
      [names.at(0).at(555), names.at(250).at(0), stops.get('stop 13')],
      ['név 555', '249', 13],
    );
    const { words, tags, irregular } = eps.mmap(released('inferred')).uncase();
    assert.deepEqual([words.k33, tags.has('11'), irregular.at(-2).k62], [33, true, 'xx']);
  });

  it('answer look-ups in a value of eps.any, and give all of it lazily', () => {
    for (const readOnly of [false, true]) {
      const open = () => eps.mmap(released('any'), { readOnly }).uncase();
      const { dictionary, branchOfBranches, shared, keyLists, maps, sets } = open();
      assert.deepEqual(
        [dictionary.k299, branchOfBranches[65_792], shared[599], keyLists[259].k259],
        [299, 65_792 % 101, 'név 299', 259],
      );
      for (const [key, value] of everyTag.maps[2]) {
        if (Array.isArray(key)) continue;
        assert.deepEqual([maps[2].get(key), sets[2].has(key)], [value, true]);
      }
      assert.deepEqual(eps.toFull({ ...open() }), everyTag);
    }
  });

  it('give a sux structure as its class', () => {
    assert.deepEqual([...eps.mmap(released('sux')).uncase().offsets], offsets);
  });
});
