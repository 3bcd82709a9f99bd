import assert from 'node:assert/strict';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { runs } from '../support/random-types.js';
import { useScratchFolder } from '../support/scratch.js';
import { rowsOfBatches } from '../table/support.js';
import { Random, isOrdered, present, typeOf } from './random-changes.js';
import {
  assertEveryLoaderReads,
  assertReads,
  assertRefused,
  assertSame,
  bytesOf,
  evolve,
} from './support.js';

const forRandom = (count, check) =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), async (seed) => check(new Random(seed))),
    runs(count),
  );

/** Puts a value behind 4 KiB, as a small file is opened in another way than a large one. */
const behindText = (type) => eps.struct('random::Root', [eps.string, type]);
const TEXT = 'x'.repeat(4096);

const inFull = (value) => eps.toFull(value);

describe('random changes to a type', () => {
  const file = useScratchFolder();

  function draw(random) {
    const old = random.sketch(3);
    const value = random.value(old);
    const [sketch, convert] = random.changed(old);
    return {
      old: typeOf(old),
      stored: present(old, value),
      type: typeOf(sketch),
      expected: present(sketch, convert(value)),
    };
  }

  it('give every loader the value that has had the same changes', () =>
    forRandom(25, async (random) => {
      const { old, stored, type, expected } = draw(random);
      behindText(old).store(file(), [TEXT, stored], { sync: false });
      await assertEveryLoaderReads(behindText(type), file(), [TEXT, expected]);
      assertReads(type, bytesOf(old, stored), expected);
    }));

  it('are read from a file with no trailer, in both formats', () =>
    forRandom(20, (random) => {
      const { old, stored, type, expected } = draw(random);
      const options = { evolve: { from: [eps.unit, old] } };
      assertReads(
        type,
        old.serialize(stored, { format: random.pick(['0.12', '0.13']) }),
        expected,
        options,
      );
    }));

  it('are refused if one of them is illegal', () =>
    forRandom(40, (random) => {
      const old = random.sketch(3);
      const bytes = bytesOf(typeOf(old), present(old, random.value(old)));
      const type = typeOf(random.changedWrongly(old));
      assertRefused(type, bytes, /could lose or change/);
      assertRefused(type, bytes, /evolve would not open it/, {});
    }));

  it('leave a table that answers as one stored with the new type does', () =>
    forRandom(25, (random) => {
      const old = random.table(2);
      const rows = Array.from({ length: 40 }, () => random.row(old.fields));
      const [changed, convert] = random.changed(old, false);
      const sketch = changed.item ?? changed;
      const type = typeOf(sketch);
      const evolved = type.deserializeEps(bytesOf(typeOf(old), present(old, rows)), { evolve });
      const native = type.deserializeEps(type.serialize(present(sketch, convert(rows))));
      const assertAlike = (ask) => assertSame(inFull(ask(evolved)), inFull(ask(native)));
      assertAlike(rowsOfBatches);
      assertAlike((table) => rowsOfBatches(table.slice(3, 9)));
      for (const { key, type: column } of sketch.fields) {
        assertAlike((table) => table.select(key));
        if (!isOrdered(column)) continue;
        const wanted = native.at(random.below(rows.length))[key] ?? null;
        assertAlike((table) => table.where(key, wanted));
        assertAlike((table) => table.where(key, null));
        assertAlike((table) => rowsOfBatches(table.sortedBy(key)));
        if (wanted !== null && !isNone(wanted))
          assertAlike((table) => table.where(key, { gte: wanted }));
      }
      assert.equal(evolved.length, rows.length);
    }));
});

function isNone(value) {
  if (typeof value !== 'object' || value instanceof Date) return false;
  return value === null || isNone(Object.values(value)[0]);
}
