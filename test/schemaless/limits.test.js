// At each limit, a writer takes the last value that every reader takes, and refuses the next.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { dictionary, range } from './values.js';

function nested(levels, wrap, innermost) {
  let value = innermost;
  for (let level = 0; level < levels; level++) value = wrap(value);
  return value;
}

const repeated = function* (count, item) {
  for (let i = 0; i < count; i++) yield item;
};

describe('writers and readers at a limit @once', () => {
  const file = useScratchFolder();

  /** What each reader gives for the file, once it is verified. */
  function readEveryWay() {
    eps.verify(file());
    return [eps.loadFull(file()), eps.toFull(eps.mmap(file()).uncase())];
  }

  it('agree on the depth of a value whose type is inferred @slow', () => {
    // The first 16 levels get a type, and the rest are one irregular part.
    const levels = 16 + 2 ** 18;
    const value = nested(levels, (inner) => ({ inner }), 7);
    eps.store(file(), value, { sync: false });
    for (const copy of readEveryWay())
      assert.equal(
        nested(levels, ({ inner }) => inner, copy),
        7,
      );
    assert.throws(() => eps.store(file(), { inner: value }), failure('LIMIT'));
  });

  it('agree on the depth of a type', () => {
    const Deep = nested(127, eps.vec, eps.bool);
    const value = nested(127, (inner) => [inner], true);
    Deep.store(file(), value, { sync: false });
    assert.deepEqual(readEveryWay(), [value, value]);
    assert.throws(() => eps.vec(Deep), failure('LIMIT'));
  });

  it('agree on zero-sized items, whatever they are written from', () => {
    const Units = eps.vec(eps.unit);
    const most = 2 ** 20 + Units.serialize([]).length;
    const sources = [
      (count) => Array(count).fill(null),
      (count) => repeated(count, null),
      (count) => eps.iter(count, repeated(count, null)),
    ];
    for (const items of sources) {
      Units.store(file(), items(most), { sync: false });
      eps.verify(file());
      assert.equal(Units.loadFull(file()).length, most);
      assert.equal(Units.mmap(file()).uncase().length, most);
      assert.throws(() => Units.store(file(), items(most + 1)), failure('LIMIT'));
    }
    const bytes = Buffer.from(Units.serialize([]));
    bytes.writeUInt32LE(most + 1, bytes.length - 8);
    assert.throws(() => Units.deserializeFull(bytes), failure('LIMIT'));
  });

  it('agree on the size of the description in a trailer', () => {
    const named = (length) => eps.struct('app::Wide', { ['\0'.repeat(length)]: eps.u8 });
    const sizeOf = (length) => {
      const bytes = Buffer.from(
        named(length).serialize({ ['\0'.repeat(length)]: 1 }, { trailer: true }),
      );
      return bytes.lastIndexOf('}]]}]') + 5 - bytes.indexOf('[{"kind"');
    };
    // Each character of this key takes six bytes there.
    const most = 2000 + Math.floor((2 ** 22 - sizeOf(2000)) / 6);
    const value = { ['\0'.repeat(most)]: 1 };
    named(most).store(file(), value, { sync: false });
    assert.deepEqual(readEveryWay(), [value, value]);
    assert.throws(
      () => named(most + 1).store(file(), { ['\0'.repeat(most + 1)]: 1 }),
      failure('LIMIT', { message: /description/ }),
    );
  });

  it('do not refuse a value because its inferred type would pass one @slow', () => {
    const wide = (n) =>
      Object.fromEntries(
        range(500, (i) => [`${n} ${i} ${'\0'.repeat(190)}`, i % 2 ? 'x'.repeat(3000) : i]),
      );
    const blank = dictionary(30, () => dictionary(30, () => null));
    const values = {
      'a long description': ['first', ...range(15, wide)],
      'many zero-sized values': Array(100).fill([null, 'x', ...Array(14).fill(blank)]),
    };
    for (const value of Object.values(values)) {
      eps.store(file(), value, { sync: false });
      assert.deepEqual(eps.loadFull(file()), value);
    }
  });
});
