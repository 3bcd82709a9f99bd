import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { EPS_LOADERS, FULL_LOADERS } from '../support/loaders.js';
import { plain } from '../support/plain.js';
import { listOf, runs, sketches, typeOf, typedValues, valuesOf } from '../support/random-types.js';
import { useScratchFolder } from '../support/scratch.js';
import { WRITERS } from '../support/writers.js';

/** A long vector of a random type, between two fields. Its items repeat a few in an uneven order. */
function longVectors(targetBytes) {
  return sketches(2).chain((sketch) =>
    fc.array(valuesOf(sketch), { minLength: 1, maxLength: 7 }).map((pool) => {
      const items = eps.vec(typeOf(sketch));
      const poolBytes = items.serialize(pool).length - items.serialize([]).length;
      const length = Math.min(Math.ceil((targetBytes * pool.length) / poolBytes), 40_000);
      const list = Array.from(
        { length },
        (_, i) => pool[(i + Math.floor(Math.sqrt(i))) % pool.length],
      );
      return {
        type: eps.struct('random::Long', { before: eps.u8, items, after: eps.string }),
        // A function, so that a failure does not print every item.
        makeValue: () => ({ before: 1, items: listOf(sketch, list), after: 'end' }),
        sketch,
        pool,
      };
    }),
  );
}

describe('random types and values', () => {
  const file = useScratchFolder();

  async function assertWritersAgree(type, value, trailer) {
    const expected = Buffer.from(type.serialize(value, { trailer }));
    for (const [name, write] of Object.entries(WRITERS)) {
      assert.ok(expected.equals(await write(type, value, file(), { trailer })), name);
    }
  }

  it('come back from every loader, with and without a trailer', () =>
    fc.assert(
      fc.asyncProperty(typedValues(), fc.boolean(), async ({ type, value }, trailer) => {
        type.store(file(), value, { trailer, sync: false });
        for (const load of Object.values(FULL_LOADERS)) {
          assert.deepEqual(await load(type, file()), value);
        }
        for (const load of Object.values(EPS_LOADERS)) {
          assert.deepEqual(plain(await load(type, file())), value);
        }
      }),
      runs(300),
    ));

  it('get the same bytes from every writer', () =>
    fc.assert(
      fc.asyncProperty(typedValues(), fc.boolean(), ({ type, value }, trailer) =>
        assertWritersAgree(type, value, trailer),
      ),
      runs(300),
    ));

  it('store again to the same bytes from an ε-copy at any address', () =>
    fc.assert(
      fc.property(typedValues(4), fc.nat(8), ({ type, value }, shift) => {
        const bytes = type.serialize(value);
        const moved = new Uint8Array(shift + bytes.length).subarray(shift);
        moved.set(bytes);
        assert.deepEqual(type.serialize(type.deserializeEps(moved)), bytes);
        assert.deepEqual(type.serialize(type.deserializeFull(moved)), bytes);
      }),
      runs(600),
    ));

  it('only gain bytes at the end from a trailer', () =>
    fc.assert(
      fc.property(typedValues(), ({ type, value }) => {
        const bare = type.serialize(value);
        const whole = type.serialize(value, { trailer: true });
        assert.ok(whole.length > bare.length);
        assert.deepEqual(whole.subarray(0, bare.length), bare);
      }),
      runs(200),
    ));

  it('are reported as truncated wherever they are cut', () =>
    fc.assert(
      fc.property(typedValues(), fc.nat(), ({ type, value }, lost) => {
        const bytes = type.serialize(value);
        const cut = bytes.subarray(0, -1 - (lost % Math.min(bytes.length, 64)));
        assert.throws(() => type.deserializeFull(cut), { code: 'ERR_EPSERDE_TRUNCATED' });
        assert.throws(() => type.deserializeEps(cut), { code: 'ERR_EPSERDE_TRUNCATED' });
      }),
      runs(400),
    ));

  it('give one value or an EpserdeError by both routes when a byte is changed', () => {
    const outcome = (read) => {
      try {
        return { value: plain(read()) };
      } catch (error) {
        if (error instanceof eps.EpserdeError) return 'refused';
        throw error;
      }
    };
    fc.assert(
      fc.property(typedValues(), fc.nat(), fc.nat(255), ({ type, value }, position, byte) => {
        const bytes = type.serialize(value);
        const bodyStart = 85 + Buffer.byteLength(type.typeName);
        fc.pre(bytes.length > bodyStart);
        bytes[bodyStart + (position % (bytes.length - bodyStart))] = byte;
        assert.deepEqual(
          outcome(() => type.deserializeEps(bytes)),
          outcome(() => type.deserializeFull(bytes)),
        );
      }),
      runs(600),
    );
  });

  it('are the same by random access and by iteration, in vectors long enough to index', () =>
    fc.assert(
      fc.property(
        longVectors(30_000),
        fc.boolean(),
        fc.array(fc.nat(), { minLength: 30, maxLength: 30 }),
        ({ type, makeValue }, trailer, probes) => {
          const value = makeValue();
          const { items, after } = type.deserializeEps(type.serialize(value, { trailer }));
          assert.equal(after, 'end');
          for (const probe of probes) {
            for (const i of [probe, probe + 3, probe + 1].map((n) => n % items.length)) {
              assert.deepEqual(plain(items.at(i)), value.items[i]);
            }
          }
          assert.deepEqual(plain(items), value.items);
        },
      ),
      runs(40),
    ));

  it('cross the buffers of writers and readers unharmed', () =>
    fc.assert(
      fc.asyncProperty(longVectors(1_200_000), async ({ type, makeValue }) => {
        const value = makeValue();
        await assertWritersAgree(type, value, true);
        const bytes = fs.readFileSync(file());
        for (const load of [FULL_LOADERS.loadFull, FULL_LOADERS.loadFullAsync, EPS_LOADERS.mmap]) {
          assert.ok(bytes.equals(type.serialize(await load(type, file()), { trailer: true })));
        }
      }),
      { ...runs(8), endOnFailure: true },
    ));
});
