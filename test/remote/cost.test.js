import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { openRemote } from 'epserde/remote';
import { range } from '../table/support.js';
import { useServer } from './server.js';
import { sourceOf, stored } from './support.js';

const BLOCK_BYTES = 2 ** 16;
const PER_BLOCK = BLOCK_BYTES / 8;

describe('the cost of a remote file', () => {
  const server = useServer();
  let numbers;
  before(
    () =>
      (numbers = stored(
        eps.vec(eps.f64),
        new Float64Array(3e6).map((_, i) => i),
      )),
  );

  /** The middle of a block. */
  const inBlock = (file, block) => file.at(Math.round((block + 0.5) * PER_BLOCK)).value();

  async function costOf(file, work) {
    const before = file.stats;
    await work();
    return [file.stats.requests - before.requests, file.stats.bytes - before.bytes];
  }

  it('is two requests for an open, none for a handle, and none for the same look-up again', async () => {
    const file = await openRemote(sourceOf(numbers));
    file.at(1e6).slice(1).where('a', 1);
    assert.equal(file.stats.requests, 2);
    assert.deepEqual(await costOf(file, () => file.length()), [0, 0]);
    assert.deepEqual(await costOf(file, () => inBlock(file, 50)), [1, BLOCK_BYTES]);
    assert.deepEqual(await costOf(file, () => inBlock(file, 50)), [0, 0]);
  });

  it('is shared by concurrent reads, whose nearby ranges are merged', async () => {
    const file = await openRemote(sourceOf(numbers));
    const together = (blocks) =>
      costOf(file, () => Promise.all(blocks.map((i) => inBlock(file, i))));
    assert.deepEqual(await together(Array(100).fill(10)), [1, BLOCK_BYTES]);
    assert.deepEqual(await together([23, 20, 21]), [1, 4 * BLOCK_BYTES]);
    assert.deepEqual(await together([30, 40]), [2, 2 * BLOCK_BYTES]);
  });

  it('is at most six requests at once', async () => {
    let [open, most] = [0, 0];
    server().trap = async () => {
      most = Math.max(most, ++open);
      await new Promise((resolve) => setTimeout(resolve, 20));
      open--;
    };
    const file = await openRemote(server().host(numbers));
    const found = await Promise.all(range(30, (i) => file.at(100_000 * i).value()));
    assert.deepEqual(
      found,
      range(30, (i) => 100_000 * i),
    );
    assert(most > 1 && most <= 6, `${most} at once`);
  });

  it('stays within cacheBytes, which keeps the blocks that were used last', async () => {
    const file = await openRemote(sourceOf(numbers), { cacheBytes: 5 * BLOCK_BYTES });
    for (let block = 10; block < 40; block++)
      await Promise.all([inBlock(file, 5), inBlock(file, block)]);
    assert.equal((await file.value()).at(-1), 3e6 - 1);
    for (const [block, requests] of [
      [5, 0],
      [39, 0],
      [35, 1],
    ])
      assert.equal((await costOf(file, () => inBlock(file, block)))[0], requests, `block ${block}`);
  });

  it('is only some parts of a long index', async () => {
    const bytes = stored(
      eps.vec(eps.string),
      range(100_000, (i) => `${i}`.padEnd(250)),
    );
    const file = await openRemote(sourceOf(bytes));
    assert.equal(await file.at(54_321).value(), '54321'.padEnd(250));
    assert(file.stats.requests <= 5 && file.stats.bytes < 400_000, JSON.stringify(file.stats));
  });

  it('leaves out the values, for length and keys', async () => {
    const large = Object.fromEntries(range(12, (i) => [`key ${i}`, new Uint8Array(2e6)]));
    for (const type of [eps.any, eps.record(eps.vec(eps.u8))]) {
      const file = await openRemote(sourceOf(stored(type, large)));
      assert.deepEqual([await file.length(), await file.keys()], [12, Object.keys(large)]);
      assert.deepEqual(
        await file
          .at('key 7')
          .slice(1e6, 1e6 + 2)
          .value(),
        new Uint8Array(2),
      );
      assert(file.stats.bytes < 2e6, `${file.stats.bytes} bytes`);
    }
  });
});
