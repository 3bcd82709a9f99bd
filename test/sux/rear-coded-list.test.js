import assert from 'node:assert/strict';
import { RearCodedList, compareUtf8 } from 'epserde/sux';
import * as fc from 'fast-check';
import { check, strings } from './arbitraries.js';
import { assertStrings, byBytes } from './plain-data.js';
import { assertRefuses, copiesOf, defaultBytes } from './support.js';

describe('RearCodedList @once', () => {
  for (const sux of ['0.15', '0.3']) {
    it(`answers as an array does, sorted or not, in the coding of sux ${sux}`, () => {
      check([strings, fc.integer({ min: 1, max: 70 }), fc.boolean()], 80, (drawn, ratio, sorts) => {
        const items = sorts ? drawn.toSorted(compareUtf8) : drawn;
        const sorted = items.every((item, i) => i === 0 || byBytes(items[i - 1], item) <= 0);
        const type = RearCodedList.type({ sux, sorted });
        for (const copy of copiesOf(RearCodedList.from(items, { ratio }), type)) {
          assert.deepEqual([copy.ratio, copy.isSorted], [ratio, sorted]);
          assertStrings(copy, items);
        }
      });
    });
  }

  it('codes a long list the same from an array as from a builder, whatever ends its ASCII', () => {
    const ascii = Array.from(
      { length: 40_000 },
      (_, i) => `${String(i).padStart(5, '0')}/${i ** 3}`,
    );
    for (const odd of ['2', '', '2é', '2'.repeat(10_000)]) {
      const items = ascii.toSpliced(20_000, 0, odd);
      const builder = RearCodedList.builder();
      for (const item of items) builder.push(item);
      const list = RearCodedList.from(items);
      assert.deepEqual([...list], items);
      assert.equal(list.isSorted, odd === '2');
      assert.deepEqual(defaultBytes(list), defaultBytes(builder.build()));
    }
    const spoilt = ascii.toSpliced(20_000, 0, '\ud83d', '\ude00');
    assertRefuses(() => RearCodedList.from(spoilt), 'INVALID_VALUE', /surrogate/, '[20000]');
  });

  it('holds any bytes', () => {
    const items = [Uint8Array.of(), Uint8Array.of(0, 0xff), Uint8Array.of(0, 0xff, 0)];
    for (const copy of copiesOf(RearCodedList.from(items, { bytes: true }))) {
      assert.deepEqual([...copy], items);
      assert.deepEqual([copy.get(1), copy.indexOf(items[2])], [items[1], 2]);
    }
  });

  it('holds NUL, except in the coding that ends strings with it', () => {
    const list = RearCodedList.from(['a', 'a\0b']);
    assertStrings(copiesOf(list)[1], ['a', 'a\0b']);
    assertRefuses(
      () => RearCodedList.type({ sux: '0.9' }).serialize(list),
      'INVALID_VALUE',
      /no NUL/,
      '[1]',
    );
  });

  it('lends one buffer, which a borrower may overwrite', () => {
    const seen = [];
    const buffers = new Set();
    for (const lent of RearCodedList.from(['ab', 'abc', 'abd']).lendFrom(0)) {
      seen.push(String.fromCharCode(...lent));
      buffers.add(lent.fill(0).buffer);
    }
    assert.deepEqual([seen, buffers.size], [['ab', 'abc', 'abd'], 1]);
  });

  it('keeps iterators apart from each other and from queries', () => {
    const list = RearCodedList.from(['ab', 'abc', 'b', 'bc']);
    const others = list.iterFrom(2);
    const rows = Array.from(list, (item) => [
      item,
      others.next().value,
      list.get(3),
      list.indexOf('b'),
    ]);
    assert.deepEqual(rows.slice(0, 2), [
      ['ab', 'b', 'bc', 2],
      ['abc', 'bc', 'bc', 2],
    ]);
  });

  it('builds one item at a time, and leaves a built list alone', () => {
    const builder = RearCodedList.builder({ ratio: 2 });
    builder.push('b');
    const first = builder.build();
    assertRefuses(() => builder.push('\ud800'), 'INVALID_VALUE', /lone surrogates/, '[1]');
    builder.push('ba');
    assert.deepEqual([[...first], [...builder.build()]], [['b'], ['b', 'ba']]);
  });

  it('does not take a lone surrogate for the replacement character', () => {
    for (const prefix of ['', 'x'.repeat(100)]) {
      assert.equal(RearCodedList.from([`${prefix}\ufffd`]).indexOf(`${prefix}\ud800`), -1);
    }
  });

  it('refuses bad items, arguments and options', () => {
    const unsorted = RearCodedList.from(['bb', 'a']);
    assertRefuses(() => RearCodedList.from(['a', 1]), 'INVALID_VALUE', /a string/, '[1]');
    assertRefuses(() => RearCodedList.from([Uint8Array.of(1)]), 'INVALID_VALUE', /a string/, '[0]');
    assertRefuses(
      () => RearCodedList.from(['a'], { bytes: true }),
      'INVALID_VALUE',
      /Uint8Array/,
      '[0]',
    );
    assertRefuses(() => RearCodedList.from('ab'), 'INVALID_VALUE', /iterable of strings/);
    assertRefuses(() => RearCodedList.from([], { ratio: 0 }), 'INVALID_VALUE', /for ratio/);
    assertRefuses(() => unsorted.indexOf(1), 'INVALID_VALUE', /a string or a Uint8Array/);
    assertRefuses(
      () => unsorted.getInPlace(0, new Uint8Array(1)),
      'INVALID_VALUE',
      /room for 2 bytes/,
    );
    assertRefuses(() => unsorted.getInPlace(0, []), 'INVALID_VALUE', /Uint8Array/);
    assertRefuses(() => unsorted.lowerBound('a'), 'INVALID_TYPE', /compareUtf8/);
    assertRefuses(() => RearCodedList.type().serialize(unsorted), 'INVALID_VALUE', /sorted: false/);
  });
});

describe('compareUtf8 @once', () => {
  it('orders strings as their bytes are ordered', () => {
    const text = fc.string({
      unit: fc.constantFrom('a', '\ud7ff', '\ue000', '\uffff', '\u{10000}', '😀'),
      maxLength: 3,
    });
    check([text, text], 500, (a, b) => assert.equal(Math.sign(compareUtf8(a, b)), byBytes(a, b)));
    assertRefuses(() => compareUtf8('a', 1), 'INVALID_VALUE', /a string/);
  });
});
