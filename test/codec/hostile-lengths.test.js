// A few bytes must not cost gigabytes or hours.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { bytesOf, fileOf, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { LOADERS } from '../support/loaders.js';
import { plain } from '../support/plain.js';
import { useScratchFolder } from '../support/scratch.js';

const EMPTY_ITEMS = [
  eps.unit,
  eps.phantom('str'),
  eps.struct('t::Empty', {}),
  eps.array(eps.u64, 0),
  eps.array(eps.string, 0),
  eps.struct('t::Padding', [eps.array(eps.u64, 0)]),
];

describe('hostile lengths', () => {
  const file = useScratchFolder();

  async function assertRefused(cause, type, ...body) {
    fs.writeFileSync(file(), fileOf(type, ...body));
    for (const load of Object.values(LOADERS)) {
      await assert.rejects(async () => plain(await load(type, file())), failure(cause));
    }
  }

  it('are checked against the bytes left', async () => {
    for (const item of [eps.u8, eps.f64, eps.bool, eps.string, eps.option(eps.u8)]) {
      for (const length of [2n ** 31n, 2n ** 32n + 1n, 2n ** 61n + 1n, 2n ** 64n - 1n]) {
        await assertRefused('TRUNCATED', eps.vec(item), u64(length), new Uint8Array(64));
      }
    }
  });

  it('are checked at every level', async () => {
    const type = Array.from({ length: 20 }).reduce((item) => eps.vec(item), eps.string);
    await assertRefused('TRUNCATED', type, bytesOf(...Array(200).fill(u64(127))));
  });

  it('are limited for items that take no bytes', async () => {
    for (const item of EMPTY_ITEMS)
      await assertRefused('LIMIT', eps.vec(item), u64(2 ** 40), u64(0));
  });

  it('are limited in sum for many vectors of such items', async () => {
    const lengths = bytesOf(...Array(1000).fill(u64(2 ** 20)));
    await assertRefused('LIMIT', eps.vec(eps.vec(eps.unit)), u64(1000), lengths);
    await assertRefused('LIMIT', eps.vec(eps.array(eps.unit, 2 ** 19)), u64(2 ** 19));
    await assertRefused(
      'LIMIT',
      eps.vec(eps.option(eps.array(eps.unit, 2 ** 19))),
      u64(1000),
      Buffer.alloc(1000, 1),
    );
  });

  it('cannot be written either', () => {
    const many = Array(2 ** 21).fill(null);
    assert.throws(() => eps.vec(eps.unit).serialize(many), failure('LIMIT'));
    assert.throws(() => eps.vec(eps.unit).serialize(many.values()), failure('LIMIT'));
  });

  it('are counted once, so that whatever is written can be read', async () => {
    const type = eps.struct('t::S', {
      outcome: eps.result(eps.vec(eps.unit), eps.string),
      filler: eps.vec(eps.u8),
    });
    const value = Array(2 ** 20).fill(null);
    type.store(file(), { outcome: { tag: 'Ok', value }, filler: new Uint8Array(5000) });
    for (const load of Object.values(LOADERS)) {
      assert.equal((await load(type, file())).outcome.value.length, 2 ** 20);
    }
  });
});
