import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { bytesOf, fileOf, text, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Strings = eps.vec(eps.string);

// Each is at or beside a length at which a writer or a reader changes its method.
const LENGTHS = [
  0, 1, 3, 4, 7, 8, 9, 31, 32, 33, 39, 40, 41, 127, 128, 129, 65_535, 65_536, 600_000,
];

function surrounded(part) {
  return LENGTHS.flatMap((length) => ['x'.repeat(length) + part, part + 'x'.repeat(length)]);
}

const INVALID_UTF8 = {
  'an overlong slash': 'c0af',
  'an overlong NUL': 'e08080',
  'an encoded surrogate': 'eda080',
  'a code point past U+10FFFF': 'f4908080',
  'a lone continuation byte': '80',
  'a cut character': 'e282',
};

describe('strings', () => {
  const file = useScratchFolder();

  for (const part of ['', '\0', 'é', '€', '🦀', '\ufeff', '\ufffd']) {
    it(`keep ${JSON.stringify(escape(part))} at the ends of text of any length`, () => {
      const strings = surrounded(part);
      const bytes = Strings.serialize(strings);
      assert.ok(fileOf(Strings, bytesOf(u64(strings.length), ...strings.map(text))).equals(bytes));
      fs.writeFileSync(file(), bytes);
      const view = Strings.deserializeEps(bytes);
      const backwards = strings.map((_, i) => view.at(-1 - i)).toReversed();
      for (const read of [
        Strings.deserializeFull(bytes),
        Strings.loadFull(file()),
        [...view],
        backwards,
      ]) {
        assert.equal(
          strings.findIndex((string, i) => read[i] !== string),
          -1,
        );
      }
    });
  }

  // Enough strings for the reader to generate code, which shares the shortest ones through a hash table.
  it('of each short length keep every character, and refuse a stray byte, at every place', () => {
    const strings = [];
    for (let length = 1; length <= 34; length++) {
      const letters = Array.from({ length }, (_, i) => String.fromCharCode(0x41 + i));
      const codes = Array.from({ length: length <= 9 ? 130 : 3 }, (_, i) => (127 + i) % 130);
      for (let at = 0; at < length; at++)
        for (const code of codes)
          strings.push(letters.with(at, String.fromCharCode(code)).join(''));
    }
    const twice = [...strings, ...strings.flatMap((string) => [string, string])];
    assert.deepEqual(Strings.deserializeFull(Strings.serialize(twice)), twice);
    for (let length = 1; length <= 34; length++) {
      for (let at = 0; at < length; at++) {
        const bytes = Strings.serialize(['x'.repeat(length)]);
        bytes[bytes.length - 1 - at] |= 0x80;
        assert.throws(() => Strings.deserializeFull(bytes), failure('INVALID_DATA'));
      }
    }
  });

  it('with a lone surrogate are refused at any length', () => {
    for (const string of ['\ud83e', '\udd80', '\udd80\ud83e'].flatMap(surrounded)) {
      assert.throws(
        () => Strings.serialize(['a', string]),
        failure('INVALID_VALUE', { field: '[1]', message: /lone surrogate/ }),
      );
    }
  });

  for (const [fault, hex] of Object.entries(INVALID_UTF8)) {
    it(`with ${fault} are refused at any length`, () => {
      for (const filler of LENGTHS.map((length) => Buffer.alloc(length, 'x'))) {
        for (const content of [bytesOf(filler, hex), bytesOf(hex, filler)]) {
          const bytes = fileOf(Strings, u64(2), text('a'), u64(content.length), content);
          const refusal = failure('INVALID_DATA', { field: '[1]' });
          assert.throws(() => Strings.deserializeFull(bytes), refusal);
          assert.throws(() => Strings.deserializeEps(bytes).at(1), refusal);
        }
      }
    });
  }

  describe('that are long fields of an ε-copy', () => {
    const Page = eps.struct('t::Page', {
      body: eps.string,
      note: eps.option(eps.string),
      id: eps.u8,
    });
    const page = { body: 'é'.repeat(50_000), note: 'n'.repeat(100_000), id: 7 };

    it('act as ordinary properties', () => {
      const view = Page.deserializeEps(Page.serialize(page));
      assert.deepEqual(Object.keys(view), ['body', 'note', 'id']);
      view.note = 'short';
      assert.deepEqual({ ...view }, { ...page, note: 'short' });
      assert.equal(Object.freeze(Page.deserializeEps(Page.serialize(page))).note, page.note);
    });

    it('are not decoded until they are used', () => {
      const bytes = Page.serialize(page);
      bytes[1000] = 0xff;
      const view = Page.deserializeEps(bytes);
      assert.equal(view.id, 7);
      assert.throws(() => view.body, failure('INVALID_DATA', { field: 'body' }));
    });
  });
});
