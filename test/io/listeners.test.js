import assert from 'node:assert/strict';
import { getEventListeners, once } from 'node:events';
import fs from 'node:fs';
import readline from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Bytes = eps.vec(eps.u8);
const Two = eps.struct('t::Two', { first: Bytes, second: Bytes });
const Ignoring = Bytes.transform({ decode: (bytes) => bytes, encode: () => [9] });
const options = { sync: false };

const listenersOf = (emitter) => emitter.eventNames().flatMap((name) => emitter.rawListeners(name));

describe('the listeners of a store @once', () => {
  const file = useScratchFolder();

  const STORES = {
    'reads it': (stream) => Bytes.storeAsync(file(), stream, options),
    'reads it from inside a generator': (stream) =>
      eps.vec(Bytes).storeAsync(file(), [stream].values(), options),
    'reads it into eps.any': (stream) => eps.any.storeAsync(file(), { stream }, options),
    'never reads it': (stream) => Ignoring.storeAsync(file(), stream, options),
    'fails before its turn': (second) =>
      assert.rejects(Two.storeAsync(file(), { first: [-1], second }), failure('INVALID_VALUE')),
    'fails in it': (stream) =>
      assert.rejects(eps.vec(eps.string).storeAsync(file(), stream), failure('INVALID_VALUE')),
  };
  for (const [title, store] of Object.entries(STORES)) {
    it(`are gone from a stream, and the user's are kept, if the store ${title}`, async () => {
      const stream = Readable.from([1, 2]).on('error', assert.ifError);
      const before = listenersOf(stream);
      await store(stream);
      assert.deepEqual(listenersOf(stream), before);
    });
  }

  it('are gone from a stream that fails, or stalls until an abort', async () => {
    for (const end of ['destroy', 'abort']) {
      const [stream, controller] = [new PassThrough(), new AbortController()];
      const before = listenersOf(stream);
      const storing = Bytes.storeAsync(file(), stream, { signal: controller.signal });
      await setImmediate();
      (end === 'abort' ? controller : stream)[end](new Error('ended'));
      await assert.rejects(storing, /ended/);
      assert.deepEqual(listenersOf(stream), before);
    }
  });

  it('stay on a destroyed stream until it has given its error', async () => {
    const second = fs.createReadStream(file('absent'));
    const closed = new Promise((resolve) => second.once('close', resolve));
    await assert.rejects(Two.storeAsync(file(), { first: [-1], second }), failure('INVALID_VALUE'));
    await closed;
    await setImmediate();
    assert.equal(second.listenerCount('error'), 0);
  });

  it('do not keep a stream that was never read from flowing', async () => {
    const stream = Readable.from([1, 2]);
    await Ignoring.storeAsync(file(), stream, options);
    await once(stream.resume(), 'end');
    assert.ok(stream.readableEnded);
  });

  it('are gone from a readline, read or not', async () => {
    for (const type of [eps.vec(eps.string), Ignoring]) {
      const input = new PassThrough();
      const lines = readline.createInterface({ input });
      if (type !== Ignoring) input.end('a\nb');
      const before = listenersOf(lines);
      await type.storeAsync(file(), lines, options);
      assert.deepEqual(
        listenersOf(lines).filter((one) => !before.includes(one)),
        [],
      );
    }
  });

  it('are one on a signal that many stores share, which still aborts them all', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const streams = Array.from({ length: 30 }, () => new PassThrough());
    const stores = streams.map((stream, i) =>
      Bytes.storeAsync(file(`${i}`), stream, { ...options, signal }),
    );
    streams[0].end();
    await stores.shift();
    assert.equal(getEventListeners(signal, 'abort').length, 1);
    controller.abort(new Error('stopped'));
    await Promise.all(stores.map((storing) => assert.rejects(storing, /stopped/)));
    assert.equal(getEventListeners(signal, 'abort').length, 0);
  });
});
