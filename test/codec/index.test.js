// Constant time is shown by damage: a reader that walked over the damaged bytes would fail.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { text } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { EPS_LOADERS } from '../support/loaders.js';
import { plain } from '../support/plain.js';
import { useScratchFolder } from '../support/scratch.js';
import { splitFile } from '../support/trailer.js';

const Strings = eps.vec(eps.string);
const Row = eps.struct('t::Row', { id: eps.u32, tags: Strings });

function times(length, make) {
  return Array.from({ length }, (_, i) => make(i));
}

function words(length) {
  return times(length, (i) => `word ${i}`);
}

const VECTORS = {
  strings: [Strings, () => words(100_000)],
  'empty strings': [Strings, () => times(100_000, () => '')],
  'strings of 256 bytes': [Strings, () => times(4000, (i) => `${i}`.padEnd(248))],
  'Nones of one byte': [eps.vec(eps.option(eps.u8)), () => times(300_000, () => null)],
  'vectors of numbers': [
    eps.vec(eps.vec(eps.u8)),
    () => times(50_000, (i) => new Uint8Array(i % 9)),
  ],
  structs: [eps.vec(Row), () => times(20_000, (id) => ({ id, tags: words(id % 5) }))],
  'vectors just long enough to index': [
    eps.vec(Strings),
    () => times(200, (i) => times(510 + (i % 5), () => '')),
  ],
  'three levels': [eps.vec(eps.vec(Strings)), () => times(24, () => times(18, () => words(300)))],
  'short strings, then long ones': [
    Strings,
    () => times(50_100, (i) => 'x'.repeat(i < 50_000 ? 1 : 9000)),
  ],
  'long strings, then short ones': [
    Strings,
    () => times(50_100, (i) => 'x'.repeat(i < 100 ? 9000 : 1)),
  ],
  'one long vector among empty ones': [
    eps.vec(Strings),
    () => times(30_000, (i) => words(i === 9 ? 30_000 : 0)),
  ],
  'arrays that begin where their vector does': [
    eps.vec(eps.array(eps.array(eps.string, 500), 20)),
    () => times(6, () => times(20, () => words(500))),
  ],
};

function holding(items) {
  return eps.struct('t::Holder', { items, after: eps.string });
}

describe('the index of vectors', () => {
  const file = useScratchFolder();

  for (const [title, [vector, makeItems]] of Object.entries(VECTORS)) {
    it(`serves ${title}, and adds at most 3%`, () => {
      const type = holding(vector);
      const items = makeItems();
      const bytes = type.serialize({ items, after: 'end' }, { trailer: true });
      const { bare } = splitFile(bytes);
      assert.ok(bytes.length <= 1.03 * bare.length, `${bytes.length} for ${bare.length}`);

      for (const view of [bytes, bare].map((source) => type.deserializeEps(source))) {
        for (let probe = 0; probe < 40; probe++) {
          const i = (probe * 7919 + 9) % items.length;
          assert.deepEqual(plain(view.items.at(i)), items[i]);
        }
      }

      bare.fill(0xff, 1000, Math.floor(0.7 * bare.length));
      const damaged = type.deserializeEps(bytes);
      assert.equal(damaged.after, 'end');
      assert.deepEqual(plain(damaged.items.at(-1)), items.at(-1));
      assert.throws(() => type.deserializeEps(bare), eps.EpserdeError);
    });
  }

  it('reaches any item from less than a kilobyte before it', () => {
    const items = words(100_000);
    const whole = Buffer.from(Strings.serialize(items, { trailer: true }));
    for (const i of [100, 1023, 1024, 65_535, 99_999]) {
      const bytes = Buffer.from(whole);
      bytes.fill(0xff, bytes.indexOf(text(items[0])), bytes.indexOf(text(items[i])) - 1024);
      assert.equal(Strings.deserializeEps(bytes).at(i), items[i]);
    }
  });

  it('is used by every loader of ε-copies, whose views name the damage that they meet', async () => {
    const type = holding(eps.vec(Strings));
    const bytes = Buffer.from(
      type.serialize({ items: [[], words(10_000)], after: 'end' }, { trailer: true }),
    );
    const at = bytes.indexOf(text('word 5000'));
    fs.writeFileSync(file(), bytes.fill(0xff, at, at + 8));
    for (const load of Object.values(EPS_LOADERS)) {
      const { items, after } = await load(type, file());
      assert.deepEqual([items.at(1).at(9000), after], ['word 9000', 'end']);
      assert.throws(() => items.at(1).at(5000), failure('TRUNCATED', { field: 'items[1][5000]' }));
    }
  });

  it('does not confuse a list of no bytes with the one that follows it', () => {
    const Padding = eps.struct('t::Padding', [eps.array(eps.u16, 0)]);
    const type = eps.struct('t::S', [
      eps.tuple(eps.u16, 1),
      eps.array(eps.string, 0),
      eps.array(Padding, 1),
      eps.array(eps.string, 1000),
    ]);
    const value = [[1], [], [[new Uint16Array(0)]], words(1000)];
    for (const trailer of [true, false]) {
      assert.deepEqual(plain(type.deserializeEps(type.serialize(value, { trailer }))), value);
    }
  });

  it('makes no item on opening, with or without a trailer', () => {
    let made = 0;
    const type = holding(eps.vec(eps.string.transform({ decode: () => ++made, encode: String })));
    for (const trailer of [true, false]) {
      made = 0;
      const { items } = type.deserializeEps(
        type.serialize({ items: words(5000), after: '' }, { trailer }),
      );
      assert.equal(items.at(4000), 1);
    }
  });
});
