import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { dictionary, materialize, range } from './values.js';

const text = (i) => (i === 4000 ? 'victim' : `text ${i}`);
const textOrNumber = (i) => (i % 2 ? i : text(i));

/** Large parts of each kind, regular and not, whose item 4000 holds the text "victim". */
const LARGE_PARTS = {
  strings: [range(5000, text), (part, i) => part.at(i)],
  'mixed items': [range(5000, textOrNumber), (part, i) => part[i]],
  dictionary: [dictionary(5000, text), (part, i) => part[`k${i}`]],
  'mixed dictionary': [dictionary(5000, textOrNumber), (part, i) => part[`k${i}`]],
  Map: [new Map(range(5000, (i) => [i, textOrNumber(i)])), (part, i) => part.get(i)],
};

describe('a value mapped with no schema', () => {
  const file = useScratchFolder();
  const map = (value) => {
    eps.store(file(), value, { sync: false });
    return eps.mmap(file()).uncase();
  };

  for (const [name, [part, read]] of Object.entries(LARGE_PARTS)) {
    it(`reads only the items asked for, in a large part of kind: ${name}`, () => {
      eps.store(file(), { part, after: 1 });
      const bytes = fs.readFileSync(file());
      bytes[bytes.indexOf('victim')] = 0xff;
      fs.writeFileSync(file(), bytes);
      const memCase = eps.mmap(file());
      const mapped = memCase.uncase();
      assert.deepEqual([read(mapped.part, 4998), mapped.after], ['text 4998', 1]);
      assert.throws(() => read(mapped.part, 4000), failure('INVALID_DATA', { file: file() }));
      assert.throws(() => eps.loadFull(file()), failure('INVALID_DATA'));
      memCase.close({ detach: true });
      assert.throws(() => read(mapped.part, 2), failure('CLOSED'));
    });
  }

  it('lays typed arrays over the file, among irregular data too', () => {
    const { regular, mixed } = map({
      regular: new Float64Array(1000),
      mixed: [...range(20, String), 1, new Float64Array(1000)],
    });
    assert.equal(regular.buffer.byteLength, fs.statSync(file()).size);
    assert.equal(mixed.at(-1).buffer, regular.buffer);
  });

  for (const [name, make] of [
    ['regular', Number],
    ['irregular', (i) => (i % 2 ? i : 'even')],
  ]) {
    it(`shows a large ${name} dictionary as a read-only object`, () => {
      const original = dictionary(1000, make);
      const words = map(original);
      assert.deepEqual({ ...words }, original);
      assert.deepEqual(Object.entries(words), Object.entries(original));
      assert.deepEqual(
        ['k7' in words, 'k1000' in words, Object.hasOwn(words, 'toString'), words.absent],
        [true, false, false, undefined],
      );
      assert.equal(`${words}`, '[object Object]');
      assert.throws(() => (words.k1 = 2), TypeError);
      assert.match(inspect(words), /^{\n {2}k0: .*k9: 9,\n {2}\.\.\. 990 more items\n}$/s);
    });
  }

  it('prints like the value that was stored', () => {
    const printed = inspect(
      map({ name: 'a', list: [1, 2], tags: new Set(['x']), when: new Date(0) }),
      { breakLength: Infinity },
    );
    assert.equal(
      printed,
      "{ name: 'a', list: Seq(2) [ 1, 2 ], tags: StoredSet(1) { 'x' }, when: 1970-01-01T00:00:00.000Z }",
    );
  });

  it('gives a value or an EpserdeError, whatever byte of irregular data changes', () => {
    const value = [
      1,
      'é',
      1.5,
      -70,
      5n,
      new Date(0),
      '\ud800',
      Uint16Array.of(1),
      new Set([[1]]),
      new Map([[1, {}]]),
      range(20, String),
      dictionary(70, (i) => 'x'.repeat(i % 25)),
      ...range(10, Boolean),
    ];
    eps.store(file(), value);
    const T = eps.typeOf(file());
    const sound = T.serialize(value);
    let refusals = 0;
    for (let at = eps.readHeader(file()).byteLength; at < sound.length; at++) {
      const bytes = sound.with(at, sound[at] ^ (1 << (at % 8)));
      for (const load of [
        () => T.deserializeFull(bytes),
        () => materialize(T.deserializeEps(bytes)),
      ]) {
        try {
          load();
        } catch (error) {
          if (!(error instanceof eps.EpserdeError)) throw error;
          refusals++;
        }
      }
    }
    assert.ok(refusals > 100);
  });
});
