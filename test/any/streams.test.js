import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as eps from 'epserde';
import { range } from '../schemaless/values.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { assertSame, copyOf } from './support.js';

async function* slowly(items) {
  await nextTurn();
  await nextTurn();
  yield* items;
}

describe('streams in eps.any', () => {
  const fileNamed = useScratchFolder();
  const store = (value, options) =>
    eps.any.storeAsync(fileNamed(), value, { sync: false, ...options });
  const assertNoFile = () => assert.deepEqual(fs.readdirSync(fileNamed('.')), []);

  it('are stored as arrays, anywhere inside', async () => {
    const make = (node, web, generated) => ({
      node: node(range(600, (i) => ({ i }))),
      deep: [new Map([['web', web([1.5, 2])]]), new Set([generated([])])],
      nested: generated([generated(['a']), { more: node([[1, 2]]) }]),
      converted: { toJSON: () => generated(range(5000, Number)) },
    });
    await store(make(Readable.from, (items) => ReadableStream.from(items), slowly));
    const same = (items) => items;
    assertSame(eps.loadFull(fileNamed()), copyOf(make(same, same, same)));
  });

  it('may be the whole value, or that of a field', async () => {
    await store(slowly([1, 'a']));
    assertSame(eps.loadFull(fileNamed()), [1, 'a']);
    const type = eps.struct('t::S', { one: eps.any, many: eps.vec(eps.any) });
    await type.storeAsync(fileNamed(), { one: slowly([1]), many: slowly([{ a: slowly([2]) }]) });
    assertSame(eps.loadFull(fileNamed()), { one: [1], many: [{ a: [2] }] });
  });

  it('are refused by the blocking writers, which name storeAsync', () => {
    const refusal = failure('INVALID_VALUE', { field: 'a[0]', message: /storeAsync/ });
    assert.throws(() => eps.any.serialize({ a: [slowly([])] }), refusal);
    assert.throws(() => eps.any.store(fileNamed(), { a: [Readable.from([])] }), refusal);
    assertNoFile();
  });

  it('lose nothing while they wait their turn', async () => {
    const lines = createInterface({ input: Readable.from(['a\nb\n', 'c']) });
    await store({ first: slowly([1]), later: [new Map([[0, { lines }]])] });
    assertSame(eps.loadFull(fileNamed()).later[0].get(0), { lines: ['a', 'b', 'c'] });
  });

  it('fail the store with their own error, even while they wait', async () => {
    const error = new Error('broken');
    async function* failing() {
      yield 1;
      throw error;
    }
    const waiting = Readable.from([1]);
    await assert.rejects(store([{ a: failing() }, waiting]), (thrown) => thrown === error);
    assert.ok(waiting.destroyed);
    const missing = fs.createReadStream(fileNamed('missing'));
    await assert.rejects(store({ first: slowly([1]), later: [missing] }), { code: 'ENOENT' });
    assertNoFile();
  });

  it('are closed when an item is refused', async () => {
    const stream = Readable.from([1, { a: /a/ }, 3]);
    await assert.rejects(store({ stream }), failure('INVALID_VALUE', { field: 'stream[1].a' }));
    await nextTurn();
    assert.ok(stream.destroyed);
  });

  it('are closed when the store is aborted', async () => {
    const controller = new AbortController();
    const [stalled, waiting] = [0, 1].map(() => new Readable({ objectMode: true, read() {} }));
    stalled.push(1);
    const storing = store({ a: [stalled], waiting }, { signal: controller.signal });
    while (stalled.readableLength > 0) await nextTurn();
    controller.abort('enough');
    await assert.rejects(storing, (reason) => reason === 'enough');
    assert.ok(stalled.destroyed && waiting.destroyed);
    assertNoFile();
  });

  it('let timers run, even if they never wait', async () => {
    async function* endless() {
      for (;;) yield null;
    }
    await assert.rejects(store([endless()], { signal: AbortSignal.timeout(20) }), {
      name: 'TimeoutError',
    });
  });

  it('do not mix in stores that run together', async () => {
    const values = range(3, (n) => range(3000, (i) => `${n} ${i % 2000}`.padEnd(200)));
    await Promise.all(
      values.map((items, n) =>
        eps.any.storeAsync(fileNamed(`${n}`), slowly(items), { sync: false }),
      ),
    );
    values.forEach((items, n) => assert.deepEqual(eps.loadFull(fileNamed(`${n}`)), items));
  });
});
