import assert from 'node:assert/strict';
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import * as eps from 'epserde';
import { forgerOf } from '../damage/table-specimens.js';
import { everyTag } from './released/any-value.js';
import { Flags, INDEXED, Log, flags, log, shortLog } from './released/table-values.js';
import {
  Task,
  Track,
  inferred,
  integers,
  notes,
  offsets,
  task,
  track,
  words,
} from './released/values.js';

const released = (name) => new URL(`released/trailer-1-${name}.eps`, import.meta.url);

describe('files with version 1 of the trailer', () => {
  const CASES = [
    ['format-2.0', track, [eps, Track]],
    ['format-1.1', track, [eps, Track]],
    ['format-1.0', track.names[0], [eps, eps.vec(eps.string)]],
    ['inferred', inferred, [eps]],
    ['any', everyTag, [eps, eps.any]],
    ['fields', task, [eps, Task]],
    ['table', log, [eps, Log]],
    ['table-pieces', shortLog, [eps, Log]],
    ['table-long', flags, [eps, Flags]],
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
    const { words: byKey, tags, irregular } = eps.mmap(released('inferred')).uncase();
    assert.deepEqual([byKey.k33, tags.has('11'), irregular.at(-2).k62], [33, true, 'xx']);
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

  it('answer look-ups in a set and in a record', () => {
    const { few, many, votes } = Task.mmap(released('fields')).uncase();
    assert.deepEqual(
      [few.has(300), many.has('név 11'), many.has('név 12'), votes.k7, votes.k12],
      [true, true, false, 7, undefined],
    );
  });

  it('answer look-ups from the indexes of a table, across batches', () => {
    const open = (name) => eps.mmap(released(name)).uncase();
    for (const [name, rows] of Object.entries({ table: log, 'table-pieces': shortLog })) {
      const table = open(name);
      for (const column of INDEXED) {
        for (const { [column]: key } of rows) {
          const expected = rows.filter((row) => isDeepStrictEqual(row[column], key));
          assert.deepEqual(
            [...table.where(column, key).field('id')],
            expected.map(({ id }) => id),
          );
        }
      }
    }
    const lengthsIn = (name) => Array.from(open(name).batches(), ({ length }) => length);
    assert.deepEqual(lengthsIn('table-pieces'), [5, 2]);
    assert.deepEqual(lengthsIn('table-long'), [2 ** 16, 3]);
  });

  it('include a table with every width of integers, and strings with and without a dictionary', () => {
    const [{ repeated, distinct, bits }] = forgerOf(Log).partsIn(
      fs.readFileSync(released('table')),
    ).batches;
    assert.deepEqual(
      [repeated.lengths, distinct.lengths, bits.lengths].map(({ each }) => each.tag),
      ['U8', 'U16', 'U32'],
    );
    assert.deepEqual([repeated.codes.value.length, distinct.codes.value.length], [20, 0]);
  });

  it('give the lists and the static functions of sux', () => {
    const path = released('sux-lists-and-functions');
    eps.verify(path);
    for (const stored of [eps.loadFull(path), eps.mmap(path).uncase()]) {
      const { sums, compressed, strings, dense, sparse, byWord, byInteger, filter, signed } =
        stored;
      assert.deepEqual([[...sums], [...compressed], [...strings]], [integers, integers, words]);
      assert.deepEqual([[...dense.entries()], dense.length, dense.isSparse], [notes, 40, false]);
      assert.deepEqual([[...sparse.entries()], sparse.length, sparse.isSparse], [notes, 1e6, true]);
      words.forEach((word, i) =>
        assert.deepEqual(
          [byWord.get(word), byInteger.get(7 * i), filter.has(word), signed.indexOf(word)],
          [integers[i], i, true, i],
        ),
      );
      assert.deepEqual([filter.has('other'), signed.indexOf('other')], [false, -1]);
    }
  });

  it('give a sux structure as its class', () => {
    assert.deepEqual([...eps.mmap(released('sux')).uncase().offsets], offsets);
  });
});
