import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { openRemote } from 'epserde/remote';
import { EliasFano } from 'epserde/sux';
import * as fc from 'fast-check';
import { anyValues, everything } from '../any/support.js';
import { Random, present, typeOf } from '../evolve/random-changes.js';
import { dictionary, range } from '../schemaless/values.js';
import { failure } from '../support/errors.js';
import { runs, typedValues } from '../support/random-types.js';
import { assertMatches, openHard, sourceOf, stored } from './support.js';

const shifts = fc.nat(511);

async function assertReadsHard(...args) {
  const { handle, full } = await openHard(...args);
  await assertMatches(handle, full);
}

describe('the parts of a remote file', () => {
  it('are those of loadFull, for random types', () =>
    fc.assert(
      fc.asyncProperty(typedValues(3), shifts, ({ type, value }, shift) =>
        assertReadsHard(type, value, shift),
      ),
      runs(60),
    ));

  it('are those of loadFull, for random values of eps.any', () =>
    fc.assert(
      fc.asyncProperty(anyValues, shifts, (value, shift) => assertReadsHard(eps.any, value, shift)),
      runs(25),
    ));

  it('are those of loadFull, for random changes to a type', () =>
    fc.assert(
      fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), shifts, (seed, shift) => {
        const random = new Random(seed);
        const old = random.sketch(3);
        const value = present(old, random.value(old));
        return assertReadsHard(typeOf(old), value, shift, typeOf(random.changed(old)[0]));
      }),
      runs(40),
    ));

  const words = range(3000, (i) => `word ${i} `.repeat(1 + (i % 5)));
  const mixed = (i) => [i, `${i}`, [i, null], { i }, new Date(i), 2n ** 70n][i % 6];
  const irregular = {
    items: range(2000, mixed),
    byKey: dictionary(2000, mixed),
    map: new Map(range(2000, (i) => [i % 2 ? i : `key ${i}`, mixed(i)])),
    set: new Set(range(300, (i) => (i % 2 ? i : `${i}`))),
    numbers: Float32Array.from(range(9000, Number)),
  };
  const inferred = (value) => [eps.typeOf(eps.serialize(value)), value];
  const LARGE = {
    'a vector of strings': [eps.vec(eps.string), words],
    'vectors that each have an entry in the index': [
      eps.vec(eps.vec(eps.string)),
      range(300, (i) => words.slice(i, i + (i % 7 ? 200 : 3))),
    ],
    'a typed array': [eps.vec(eps.f64), Float64Array.from(range(30_000, Number))],
    'a Buffer': inferred(Buffer.alloc(50_000, 'bytes')),
    'a map of strings': [eps.map(eps.string, eps.u32), new Map(words.map((word, i) => [word, i]))],
    'a map of integers': [
      eps.map(eps.u64, eps.u8),
      new Map(range(3000, (i) => [BigInt(7 * i), 1])),
    ],
    'a set': [eps.set(eps.i16), new Set(range(3000, (i) => i - 99))],
    'a record': [eps.record(eps.vec(eps.u8)), dictionary(2000, (i) => Uint8Array.of(i))],
    'eps.any': [eps.any, { ...everything(), ...irregular, words }],
    'irregular data': inferred([1, 'one', irregular]),
  };
  for (const [name, [type, value]] of Object.entries(LARGE))
    it(`are found in ${name}`, () => assertReadsHard(type, value));

  const folder = new URL('../format/released/', import.meta.url);
  for (const name of fs.readdirSync(folder).filter((each) => each.endsWith('.eps'))) {
    it(`are found in the released file ${name}`, async () => {
      const bytes = fs.readFileSync(new URL(name, folder));
      await assertMatches(await openRemote(new Blob([bytes])), eps.deserializeFull(bytes), 4);
    });
  }

  it('share strings and key lists with distant parts of eps.any', async () => {
    const rowAt = (i) => ({
      [`key ${i % 500}`]: words[(i * 7) % 3000],
      at: { [words[i % 90]]: i },
    });
    const { handle, full } = await openHard(eps.any, [range(6000, rowAt), range(900, rowAt)]);
    assert.deepEqual(await handle.at(1).value(), full[1]);
    assert.deepEqual(await handle.at(1).slice(300, 600).value(), full[1].slice(300, 600));
  });

  it('are copies, which share nothing with the cache', async () => {
    for (const type of [eps.vec(eps.u8), eps.any]) {
      const file = await openRemote(sourceOf(stored(type, Uint8Array.of(1, 2, 3))));
      const first = await file.value();
      assert.equal(first.buffer.byteLength, 3);
      first.fill(0);
      assert.deepEqual(await file.value(), Uint8Array.of(1, 2, 3));
    }
  });

  it('take positions as text, names as numbers, and numbers for bigint keys', async () => {
    const Root = eps.struct('test::Root', {
      list: eps.vec(eps.string),
      byName: eps.record(eps.u8),
      byId: eps.map(eps.u64, eps.u8),
    });
    const value = { list: ['a', 'b'], byName: { 7: 1 }, byId: new Map(range(20, (i) => [i, i])) };
    const file = await openRemote(sourceOf(stored(Root, value)));
    const paths = [
      ['list', '1'],
      ['byName', 7],
      ['byId', 9],
      ['byId', '9'],
      ['byId', -1],
      ['list', 0.5],
    ];
    const found = await Promise.all(paths.map((path) => file.at(...path).value()));
    assert.deepEqual(found, ['b', 1, 9, undefined, undefined, undefined]);
    for (const name of ['constructor', '__proto__', 'length'])
      for (const handle of [file, file.at('list'), file.at('byName')])
        assert.equal(await handle.at(name).value(), undefined);
  });

  it('give undefined past a part that is missing or null, and refuse a call of the wrong kind', async () => {
    const file = await openRemote(sourceOf(stored(eps.any, { none: null, n: 1, list: [], o: {} })));
    for (const handle of [file.at('none'), file.at('missing')]) {
      const calls = [
        handle.length(),
        handle.keys(),
        handle.slice().value(),
        handle.where('a', 1).value(),
      ];
      assert.deepEqual(await Promise.all(calls), Array(4).fill(undefined));
    }
    const refusal = (field, message) => failure('INVALID_VALUE', { field, message });
    await assert.rejects(file.at('n').length(), refusal('n', /length needs a list.*this is 1/));
    await assert.rejects(file.at('o').slice().value(), refusal('o[0:]', /slice needs a list/));
    await assert.rejects(file.at('list').where('a', 1).value(), refusal('list', /needs a table/));
    await assert.rejects(
      file.at('list').slice(2).slice(0, 1).where('a', 1).keys(),
      refusal('list[2:][0:1]', /needs a table/),
    );
    assert.throws(() => file.at(['list', 0]), refusal(undefined, /as an argument/));
    assert.throws(() => file.at('list').slice('1'), refusal(undefined, /a number/));
  });

  it("are read through a user's transform once, and a succinct structure comes whole", async () => {
    let decodes = 0;
    const Words = eps.vec(eps.string).transform({
      decode: (list) => (decodes++, { list }),
      encode: ({ list }) => list,
    });
    const { handle } = await openHard(Words, { list: words });
    decodes = 0;
    assert.equal(await handle.at('list', 2999).value(), words[2999]);
    assert.equal(decodes, 1);
    const file = await openRemote(sourceOf(eps.serialize({ offsets: EliasFano.from([1, 5, 9]) })));
    assert.equal((await file.at('offsets').value()).get(1), 5);
    await assert.rejects(
      file.at('offsets').length(),
      failure('INVALID_VALUE', { field: 'offsets' }),
    );
  });

  it('must have the type that is given, unless it may evolve', async () => {
    const source = sourceOf(
      stored(eps.map(eps.u8, eps.vec(eps.u16)), new Map(range(99, (i) => [i, [i]]))),
    );
    const type = eps.map(eps.u64, eps.vec(eps.f64));
    await assert.rejects(openRemote(source, { type }), failure('TYPE_HASH'));
    await assert.rejects(openRemote(source, { evolve: true }), failure('INVALID_VALUE'));
    const file = await openRemote(source, { type, evolve: true });
    assert.deepEqual(await file.at(42n).value(), Float64Array.of(42));
    assert.equal(await file.at(256n + 42n).value(), undefined);
  });
});
