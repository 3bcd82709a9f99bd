import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { inferred } from './released/values.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const range = (length, make) => Array.from({ length }, (_, i) => make(i));

async function turnsDuring(work) {
  let [turns, isDone] = [0, false];
  const count = () => isDone || (turns++, setImmediate(count));
  setImmediate(count);
  await work().finally(() => (isDone = true));
  return turns;
}

describe('eps.verifyAsync @once', () => {
  const file = useScratchFolder();

  it('gives the verdict of verify, on a file and on its bytes', async () => {
    const sound = eps.serialize(inferred);
    for (let at = 0; at < sound.length; at += 97) {
      const bytes = sound.with(at, sound[at] ^ 4);
      fs.writeFileSync(file(), bytes);
      let expected;
      assert.throws(
        () => eps.verify(file()),
        (error) => (expected = error) instanceof eps.EpserdeError,
      );
      const { code, message, field } = expected;
      await assert.rejects(eps.verifyAsync(file()), { code, message, file: file() });
      await assert.rejects(eps.verifyAsync(bytes), failure(code.slice(12), { field }));
    }
  });

  const strings = range(300_000, (i) => `string ${i}`);
  const LONG_VALUES = {
    numbers: () => new Float64Array(2 ** 20),
    strings: () => strings,
    'one long item among short ones': () => [['a'], strings, []],
    'the table of a map': () => new Map(strings.map((key) => [key, 1])),
    'irregular data': () => strings.map((text, i) => (i % 2 ? text : [i])),
  };
  for (const [name, make] of Object.entries(LONG_VALUES)) {
    it(`lets the event loop turn inside ${name}`, async () => {
      const bytes = eps.serialize(make());
      fs.writeFileSync(file(), bytes);
      for (const given of [bytes, file()]) {
        const turns = await turnsDuring(() => eps.verifyAsync(given));
        assert.ok(turns >= bytes.length / 2 ** 20, `${turns} turns for ${bytes.length} bytes`);
      }
    });
  }

  it('names a fault inside a long item, where no checksum shows it', async () => {
    const type = eps.vec(eps.vec(eps.string));
    const bytes = type.serialize([['a'], strings, []]);
    bytes[Buffer.from(bytes).indexOf('string 299990')] = 0xff;
    await assert.rejects(
      eps.verifyAsync(bytes, { type, acceptStructureOnly: true }),
      failure('INVALID_DATA', { field: '[1][299990]' }),
    );
  });

  it('reports its progress, and stops at a signal', async () => {
    eps.store(file(), new Uint8Array(2 ** 26), { sync: false });
    const heard = [];
    await eps.verifyAsync(file(), { onProgress: (...report) => heard.push(report) });
    const { size } = fs.statSync(file());
    assert.ok(heard.length > 2);
    assert.deepEqual(heard.at(-1), [size, size]);

    const controller = new AbortController();
    let last;
    const onProgress = (bytes) => (last = bytes) > 0 && controller.abort();
    const stopped = eps.verifyAsync(file(), { signal: controller.signal, onProgress });
    await assert.rejects(stopped, { name: 'AbortError' });
    assert.ok(last < size / 2);
  });
});
