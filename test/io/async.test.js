import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Bytes = eps.vec(eps.u8);
const reason = new Error('no longer needed');
const isReason = (error) => error === reason;

/** Counts the turns of the event loop while `work(turnsSoFar)` runs. */
async function countingTurns(work) {
  let turns = 0;
  let timer;
  const turn = () => {
    turns++;
    timer = setImmediate(turn);
  };
  turn();
  try {
    await work(() => turns);
  } finally {
    clearImmediate(timer);
  }
  return turns;
}

/** How a long list of items can sit in a value. */
const PLACES = {
  'a vector': (item, items) => [eps.vec(item), items],
  'a long array': (item, items) => [eps.array(item, items.length), items],
  'the one item of a vector': (item, items) => [eps.vec(eps.vec(item)), [items]],
  'a struct in an Option': (item, items) => [
    eps.option(eps.struct('t::S', [eps.vec(item)])),
    [items],
  ],
  'a row that looks short': (item, items) => [
    eps.vec(eps.struct('t::Row', { id: eps.u8, lists: eps.option(eps.vec(eps.vec(item))) })),
    [{ id: 1, lists: [items] }],
  ],
  'many short vectors': (item, items) => [eps.vec(eps.vec(item)), items.map((one) => [one])],
};

describe('asynchronous work @once', () => {
  const file = useScratchFolder();

  for (const [place, build] of Object.entries(PLACES)) {
    it(`lets the event loop turn between the items of ${place}`, async () => {
      const items = Array(20_000).fill('x'.repeat(500));
      let itemsByTurn, turnsSoFar;
      const count = (item) => {
        itemsByTurn.set(turnsSoFar(), (itemsByTurn.get(turnsSoFar()) ?? 0) + 1);
        return item;
      };
      const [type, value] = build(eps.string.transform({ decode: count, encode: count }), items);
      for (const work of [
        () => type.storeAsync(file(), value, { sync: false }),
        () => type.loadFullAsync(file()),
      ]) {
        itemsByTurn = new Map();
        await countingTurns((turns) => ((turnsSoFar = turns), work()));
        const counts = [...itemsByTurn.values()];
        assert.ok(counts.length >= 4 && Math.max(...counts) < items.length / 4, `${counts}`);
      }
    });
  }

  it('pauses between the few long strings of a row', async () => {
    const type = eps.vec(eps.struct('t::Row', { texts: eps.vec(eps.string) }));
    const sizes = new Set();
    await type.storeAsync(file(), [{ texts: Array(6).fill('x'.repeat(2 ** 21)) }], {
      sync: false,
      onProgress: (size) => sizes.add(size),
    });
    assert.ok(sizes.size >= 6, `${[...sizes]}`);
  });

  it('takes a stream or a getter in any one of many short rows, and runs the getter once', async () => {
    const type = eps.vec(eps.struct('t::Row', { tags: eps.optional(eps.vec(eps.string)) }));
    let calls = 0;
    const tags = () => (calls++, Readable.from(['got']));
    const inherited = Object.create(Object.defineProperty({}, 'tags', { get: tags }));
    const own = Object.defineProperty({}, 'tags', { get: tags, enumerable: true });
    const rows = [
      { tags: ['a'] },
      {},
      { tags: Readable.from(['b']) },
      own,
      inherited,
      { tags: [] },
    ];
    await type.storeAsync(file(), Readable.from(rows), { sync: false });
    assert.deepEqual(
      type.loadFull(file()).map((row) => row.tags),
      [['a'], undefined, ['b'], ['got'], ['got'], []],
    );
    assert.equal(calls, 2);
  });

  it('lets the event loop turn while a file with no trailer is indexed', async () => {
    const type = eps.vec(eps.string);
    type.store(file(), Array(20_000).fill('x'.repeat(500)), { trailer: false, sync: false });
    const controller = new AbortController();
    let turnsLeft = 6;
    const abortLater = () =>
      turnsLeft-- > 0 ? setImmediate(abortLater) : controller.abort(reason);
    const onProgress = (bytes, size) => bytes === size && abortLater();
    await assert.rejects(
      type.loadMemAsync(file(), { signal: controller.signal, onProgress }),
      isReason,
    );
  });

  describe('of each kind', () => {
    const bytes = new Uint8Array(40 * 2 ** 20);
    const KINDS = {
      storeAsync: (options) => Bytes.storeAsync(file(), bytes, { sync: false, ...options }),
      loadFullAsync: (options) => Bytes.loadFullAsync(file(), options),
      loadMemAsync: (options) => Bytes.loadMemAsync(file(), options),
      prefetch: (options) => Bytes.mmap(file()).prefetch(options),
    };
    beforeEach(() => Bytes.store(file(), bytes, { sync: false }));

    for (const [name, start] of Object.entries(KINDS)) {
      it(`${name} reports rising progress over several turns, and drops its listener`, async () => {
        const { signal } = new AbortController();
        const reports = [];
        await countingTurns((turns) =>
          start({
            signal,
            onProgress: (done, total) => reports.push({ done, total, turn: turns() }),
          }),
        );
        const { size } = fs.statSync(file());
        assert.ok(new Set(reports.map(({ turn }) => turn)).size >= 3);
        assert.ok(reports.every(({ done }, i) => i === 0 || done >= reports[i - 1].done));
        assert.deepEqual([reports.at(-1).done, reports.at(-1).total], [size, size]);
        assert.deepEqual(getEventListeners(signal, 'abort'), []);
      });

      it(`${name} stops at once when it is aborted, and refuses bad options`, async () => {
        const controller = new AbortController();
        let reports = 0;
        const onProgress = () => (reports++, controller.abort(reason));
        await assert.rejects(start({ signal: controller.signal, onProgress }), isReason);
        await assert.rejects(start({ signal: controller.signal, onProgress }), isReason);
        assert.equal(reports, 1);
        for (const options of [{ signal: {} }, { signal: null }, { onProgress: 1 }]) {
          await assert.rejects(start(options), failure('INVALID_VALUE'));
        }
      });
    }
  });

  describe('an aborted store', () => {
    async function assertAborts(makeValue, onProgress) {
      Bytes.store(file(), [1]);
      const controller = new AbortController();
      const abort = () => controller.abort(reason);
      const options = { signal: controller.signal, onProgress: onProgress?.(abort) };
      await assert.rejects(Bytes.storeAsync(file(), makeValue(abort), options), isReason);
      assert.deepEqual(Bytes.loadFull(file()), Uint8Array.of(1));
      assert.deepEqual(fs.readdirSync(file('.')), ['value.eps']);
    }

    it('leaves the old file even after its last byte', () =>
      assertAborts(
        () => [2],
        (abort) => abort,
      ));

    it('ends an endless source, and closes it', async () => {
      function* endless() {
        for (;;) yield new Uint8Array(1000);
      }
      const source = endless();
      await assertAborts((abort) => (setImmediate(abort), source));
      assert.equal(source.next().done, true);
    });

    it('ends an endless source that gives no bytes', () =>
      assertAborts(async function* (abort) {
        setImmediate(abort);
        for (let i = 0; i < 1e6; i++) yield new Uint8Array(0);
        assert.fail('the event loop never turned');
      }));

    it('does not wait for a generator that has stalled', () =>
      assertAborts(async function* (abort) {
        yield 2;
        await new Promise(() => setImmediate(abort));
      }));

    it('destroys a stream that has stalled', async () => {
      let stream;
      await assertAborts((abort) => (stream = new Readable({ read: () => setImmediate(abort) })));
      assert.equal(stream.destroyed, true);
    });
  });

  it('refuses a typed array that loses its memory during a pause', async () => {
    const items = new Uint8Array(new ArrayBuffer(2 ** 23, { maxByteLength: 2 ** 23 }));
    const onProgress = () => items.buffer.resize(0);
    await assert.rejects(Bytes.storeAsync(file(), items, { onProgress }), failure('INVALID_VALUE'));
  });
});
