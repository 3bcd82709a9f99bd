import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { BitVec, EliasFano } from 'epserde/sux';
import { inferred } from '../format/released/values.js';
import { failure } from '../support/errors.js';
import { LOADERS, takesPath } from '../support/loaders.js';
import { useScratchFolder } from '../support/scratch.js';

/** The same bytes in each form that a caller may have them in. */
function formsOf(bytes) {
  const shifted = new Uint8Array(bytes.length + 3).fill(0xff);
  shifted.set(bytes, 1);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return [
    bytes,
    bytes.slice().buffer,
    Buffer.from(bytes),
    shifted.subarray(1, -2),
    new DataView(shifted.buffer, 1, bytes.length),
    shared,
    shared.buffer,
  ];
}

describe('bytes, with no type in hand', () => {
  const file = useScratchFolder();

  it('are those of the file that store and storeAsync write', async () => {
    const bytes = Buffer.from(eps.serialize(inferred));
    eps.store(file(), inferred);
    assert.deepEqual(fs.readFileSync(file()), bytes);
    await eps.storeAsync(file('async.eps'), inferred);
    assert.deepEqual(fs.readFileSync(file('async.eps')), bytes);
  });

  it('give back the value, from a buffer or any view of one', async () => {
    eps.store(file(), inferred);
    for (const bytes of formsOf(eps.serialize(inferred))) {
      assert.deepEqual(eps.deserializeFull(bytes), inferred);
      assert.deepEqual(eps.toFull(eps.deserializeEps(bytes)), inferred);
      assert.deepEqual(eps.readHeader(bytes), eps.readHeader(file()));
      assert.deepEqual(eps.typeOf(bytes).deserializeFull(bytes), inferred);
      eps.verify(bytes);
      await eps.verifyAsync(bytes);
    }
  });

  it('lie under an ε-copy, and not under a full copy', () => {
    const bytes = eps.serialize({ numbers: Float64Array.of(1, 2) });
    assert.equal(eps.deserializeEps(bytes).numbers.buffer, bytes.buffer);
    assert.notEqual(eps.deserializeFull(bytes).numbers.buffer, bytes.buffer);
  });

  it('hold the structures of sux, with a trailer or without', () => {
    const { bits } = eps.deserializeEps(eps.serialize({ bits: BitVec.from([true, false]) }));
    assert.deepEqual([...bits], [true, false]);
    const list = EliasFano.from([1, 5]);
    const bare = eps.serialize(list, { trailer: false });
    assert.deepEqual(bare, list.type.serialize(list));
    assert.deepEqual([...eps.deserializeFull(bare)], [1, 5]);
  });

  it('take the options of their kind, and no others', async () => {
    assert.equal(eps.readHeader(eps.serialize(['a'], { format: '0.12' })).major, 1);
    const bare = eps.serialize(['a'], { trailer: false });
    assert.throws(() => eps.deserializeEps(bare, { trailer: true }), failure('TRUNCATED'));
    assert.throws(() => eps.serialize({ a: 1 }, { trailer: false }), failure('INVALID_VALUE'));
    assert.throws(() => eps.serialize(1, { sync: true }), failure('INVALID_VALUE'));
    assert.throws(() => eps.deserializeFull(bare, { populate: true }), failure('INVALID_VALUE'));
    const refusal = failure('INVALID_VALUE', { file: file(), field: 'f' });
    await assert.rejects(eps.storeAsync(file(), { f() {} }), refusal);
    const signal = AbortSignal.abort();
    await assert.rejects(eps.storeAsync(file(), 1, { signal }), { name: 'AbortError' });
    assert.equal(fs.existsSync(file()), false);
  });

  it('in the place of a path get an error that names the right call', async () => {
    const calls = [
      ...Object.keys(LOADERS)
        .filter(takesPath)
        .map((name) => [name, (bytes) => LOADERS[name](eps.u8, bytes)]),
      ['mmap', (bytes) => eps.mmap(bytes)],
      ['loadFull', (bytes) => eps.loadFull(bytes)],
    ];
    for (const bytes of formsOf(eps.u8.serialize(1))) {
      for (const [name, call] of calls) {
        const message = name.includes('Full') ? /deserializeFull\(bytes\)/ : /deserializeEps\(/;
        await assert.rejects(async () => call(bytes), failure('INVALID_VALUE', { message }));
      }
    }
  });

  it('of a bad download are not taken for a path, though a Buffer may be one', () => {
    for (const call of [eps.verify, eps.typeOf, eps.readHeader]) {
      for (const text of ['<h1>404</h1>', '{"error":1}', 'Not found\n', 'x'.repeat(20_000)])
        assert.throws(() => call(Buffer.from(text)), failure('INVALID_MAGIC'));
      assert.throws(() => call(Buffer.from(`${file()}.missing`)), { code: 'ENOENT' });
    }
  });

  it('are not a path or a response, and the error says what to do with those', () => {
    const refusal = (message) => failure('INVALID_VALUE', { message });
    assert.throws(() => eps.deserializeEps('index.eps'), refusal(/mmap or loadFull/));
    for (const given of [new Response(''), new Blob([]), Promise.resolve()])
      assert.throws(() => eps.deserializeFull(given), refusal(/await .*arrayBuffer/));
  });
});
