import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { memDbg, memSize } from 'epserde';
import { failure } from '../support/errors.js';

const MEGABYTE = 2 ** 20;
const names = (report) => report.children.map((child) => child.name);
const levelsOf = ({ children }) => Math.max(-1, ...children.map(levelsOf)) + 1;

/**
 * The most that `push` leaves unused in an array: half of its length and 16 slots more. No script can
 * tell such an array from a full one, so `memSize` leaves these bytes out.
 */
const spareBytes = (length) => 8 * (Math.floor(length / 2) + 16);
const SPARE_BYTES = {
  'long arrays grown by push': 1000 * spareBytes(1952),
  // The second item takes one of the slots that the first left.
  'pairs grown by push': 100_000 * (spareBytes(1) - 8),
};

/** `bytes` are exact, and a few objects come on top. */
function assertHolds(actual, bytes) {
  assert.ok(actual >= bytes && actual < bytes + 1024, `${actual} is not ${bytes} and a little`);
}

describe('memSize of a value on the heap @once', () => {
  it('is near what V8 takes, less the spare capacity of arrays', () => {
    const script = fileURLToPath(new URL('measure-heap.js', import.meta.url));
    // Work on other threads would move the heap's size between two readings.
    const flags = ['--expose-gc', '--single-threaded'];
    const rows = Object.entries(JSON.parse(execFileSync(process.execPath, [...flags, script])));
    assert.ok(rows.length > 10);
    for (const [name, { measured, estimated }] of rows) {
      const spare = SPARE_BYTES[name] ?? 0;
      const error = Math.abs((estimated + spare) / measured - 1);
      assert.ok(error < (spare > 0 ? 0.02 : 0.35), `${name}: ${estimated + spare} for ${measured}`);
    }
  });

  it('counts a shared object once, nearest to the top', () => {
    const large = new Uint8Array(MEGABYTE);
    const value = { deep: { large }, large };
    value.self = value;
    const { bytes, children } = memDbg(value);
    assertHolds(bytes, MEGABYTE);
    assert.equal(children[1].bytes, memSize(large));
    const again = [children[0].children[0], children[2]];
    assert.deepEqual(
      again.map((line) => [line.kind, line.bytes, line.isShared]),
      [
        ['Uint8Array', 0, true],
        ['Object', 0, true],
      ],
    );
  });

  it('counts a long string once, and tells it from one that differs anywhere', () => {
    const text = 'x'.repeat(MEGABYTE);
    assertHolds(memSize([text, text, text]), MEGABYTE);
    assertHolds(memSize([text, `${text.slice(0, 99)}y${text.slice(100)}`]), 2 * MEGABYTE);
  });

  it('counts the bytes under views, each once', () => {
    const buffer = new ArrayBuffer(MEGABYTE);
    const view = (start, end) => new Uint8Array(buffer, start, end - start);
    assertHolds(memSize(view(10_000, 30_000)), 20_000);
    assertHolds(
      memSize([view(20_000, 50_000), view(10_000, 30_000), view(90_000, 95_000)]),
      45_000,
    );
    assertHolds(memSize([view(0, 9000), new DataView(buffer, 2000, 5000)]), 9000);
    const { bytes, children } = memDbg({ buffer, part: view(0, 9000) });
    assertHolds(bytes, MEGABYTE);
    assertHolds(children[1].bytes, 9000);
    assertHolds(memSize(new SharedArrayBuffer(MEGABYTE)), MEGABYTE);
  });

  it('counts nothing in a detached buffer', () => {
    const buffer = new ArrayBuffer(MEGABYTE);
    const value = [buffer, new Uint8Array(buffer, 8), new DataView(buffer, 8)];
    structuredClone(buffer, { transfer: [buffer] });
    assertHolds(memSize(value), 0);
  });

  it('takes any depth', () => {
    let list = { next: null };
    const one = memSize(list);
    for (let i = 1; i < 200_000; i++) list = { next: list };
    const report = memDbg(list, { depth: Infinity });
    assert.equal(report.bytes, 200_000 * one);
    assert.equal(String(report).split('\n').length, 102);
  });

  it('takes no time over holes', () => {
    const sparse = [];
    sparse[4e9] = new Uint8Array(MEGABYTE);
    assertHolds(memSize(sparse), MEGABYTE);
  });

  it("runs none of the value's code", () => {
    const trap = { get: () => assert.fail('it ran'), enumerable: true };
    const proxy = new Proxy({}, new Proxy({}, trap));
    class Bytes extends Uint8Array {}
    Object.defineProperties(Bytes.prototype, { buffer: trap, byteLength: trap, length: trap });
    Object.defineProperty(Bytes, 'name', trap);
    const revoked = Proxy.revocable([], {});
    revoked.revoke();
    const { bytes, children } = memDbg({
      object: Object.defineProperties({}, { a: trap, constructor: trap }),
      array: Object.defineProperty([], 0, trap),
      map: Object.defineProperties(new Map([[1, 2]]), { size: trap, forEach: trap }),
      error: Object.defineProperty(new Error('a'), 'name', trap),
      heir: Object.create(proxy),
      proxy,
      revoked: revoked.proxy,
      bytes: new Bytes(MEGABYTE),
    });
    assertHolds(bytes, MEGABYTE);
    assert.equal(
      children.map((child) => child.kind).join(),
      'Object,Array,Map,Error,Object,Proxy,Proxy,Uint8Array',
    );
  });
});

describe('memDbg @once', () => {
  const rows = Array.from({ length: 1000 }, (_, i) => ({ id: i, name: `row ${i}`.padEnd(16) }));

  it('gives the same total at every depth', () => {
    const value = { rows, index: new Map(rows.map((row) => [row.name, row])), set: new Set(rows) };
    for (const depth of [0, 1, 2, 3]) {
      const report = memDbg(value, { depth });
      assert.deepEqual([report.bytes, report.share, levelsOf(report)], [memSize(value), 1, depth]);
    }
  });

  it('sums the items of a long array field by field', () => {
    const [items] = memDbg(rows).children;
    assert.deepEqual([items.name, items.count, names(items)], ['[*]', 1000, ['id', 'name']]);
    const { count, length, heapBytes, mappedBytes, share } = items.children[1];
    assert.deepEqual([count, length, heapBytes, mappedBytes], [1000, 16_000, 32_000, 0]);
    assert.equal(share, 32_000 / memSize(rows));
  });

  it('lists few parts, and sums many', () => {
    const pairs = rows.map((row) => [row.name, row.id]);
    assert.deepEqual(names(memDbg([1, 'a'])), ['[0]', '[1]']);
    assert.deepEqual(names(memDbg(new Map([['a', 1]]))), ['a']);
    assert.deepEqual(names(memDbg(new Map(pairs))), ['(keys)', '(values)']);
    assert.deepEqual(names(memDbg(Object.fromEntries(pairs))), ['(keys)', '(values)']);
    const [items] = memDbg(pairs.map(([key, id]) => ({ [key]: id }))).children;
    assert.deepEqual([items.children.length, names(items).at(-1)], [128, '(others)']);
  });

  it('prints a table, and is data for JSON', () => {
    const report = memDbg({ bytes: new Uint8Array(MEGABYTE), rows });
    const table = [
      ' share     mapped       heap',
      '100.0%          -    1.1 MiB  Object',
      ' 92.9%          -    1.0 MiB  ├ bytes: Uint8Array(1048576)',
      '  7.1%          -   78.2 KiB  └ rows: Array(1000)',
      '  6.4%          -   70.3 KiB    └ [*]: 1000 × Object',
      '  0.0%          -          -      ├ id: 1000 × number',
      '  2.8%          -   31.3 KiB      └ name: 1000 × string',
    ].join('\n');
    assert.equal(String(report), table);
    assert.equal(inspect(report), table);
    assert.equal(JSON.parse(JSON.stringify(report)).children[1].bytes, memSize(rows));
  });

  it('prints keys and class names as text only', () => {
    const key = '\u001b[2J\n\u202e';
    const Named = { [key]: class extends Map {} }[key];
    const report = memDbg({ [key]: new Named(), [Symbol(key)]: 1, '(keys)': 2 });
    assert.equal(report.children[0].key, key);
    assert.equal(report.children[1].name, '["(keys)"]');
    assert.equal(String(report).split(/[\p{Cc}\p{Cf}]/u).length, 5);
  });

  it('refuses bad options', () => {
    for (const options of [null, 3, { depth: -1 }, { depth: 1.5 }, { depth: '2' }]) {
      assert.throws(() => memDbg({}, options), failure('INVALID_VALUE'));
    }
  });
});
