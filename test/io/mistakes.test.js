import assert from 'node:assert/strict';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Bytes = eps.vec(eps.u8);

describe("a caller's mistakes", () => {
  const file = useScratchFolder();

  it('include an unknown option, and a type in the place of the options', () => {
    Bytes.store(file(), [1]);
    const calls = [
      (options) => eps.store(file(), [1], options),
      (options) => eps.mmap(file(), options),
      (options) => eps.verify(file(), options),
      (options) => Bytes.serialize([1], options),
      (options) => Bytes.mmap(file()).close(options),
      (options) => eps.memDbg([], options),
    ];
    for (const call of calls) {
      assert.throws(
        () => call({ tpye: 1 }),
        failure('INVALID_VALUE', { message: /"tpye" is no option/ }),
      );
      assert.throws(() => call(Bytes), failure('INVALID_VALUE', { message: /got a type/ }));
    }
  });

  it('include raw bytes for wider numbers', async () => {
    const raw = Buffer.from(Float32Array.of(1).buffer);
    const refusal = failure('INVALID_VALUE', { message: /Buffer; view its bytes/ });
    assert.throws(() => eps.vec(eps.f32).serialize(raw), refusal);
    await assert.rejects(eps.vec(eps.f32).storeAsync(file(), raw), refusal);
    await assert.rejects(eps.vec(eps.f32).storeAsync(file(), Readable.from([raw])), refusal);
  });

  it('include a promise for a value', () => {
    const Optional = eps.struct('t::Optional', { n: eps.option(eps.u8) });
    assert.throws(
      () => Optional.serialize(Promise.resolve({ n: 1 })),
      failure('INVALID_VALUE', { message: /await/ }),
    );
  });

  it('include a stream that fails before its turn, which rejects the store and ends the others', async () => {
    const Three = eps.struct('t::Three', { first: Bytes, rest: eps.vec(Bytes) });
    const [missing, last] = [fs.createReadStream(file('missing')), Readable.from([1])];
    const failed = new Promise((resolve) => missing.on('close', resolve));
    async function* first() {
      await failed;
      yield 1;
    }
    await assert.rejects(Three.storeAsync(file(), { first: first(), rest: [missing, last] }), {
      code: 'ENOENT',
    });
    assert.ok(last.destroyed);
    assert.deepEqual(fs.readdirSync(file('.')), []);
  });
});
