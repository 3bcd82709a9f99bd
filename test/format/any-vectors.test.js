// Holds the library and docs/format.md to each other, through the page's vectors and a second reader.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import vm from 'node:vm';
import * as eps from 'epserde';
import { readAny } from './any-reader.js';
import { everyTag } from './released/any-value.js';

const page = fs.readFileSync(new URL('../../docs/format.md', import.meta.url), 'utf8');
const Stored = eps.struct('eps::Any', { words: eps.vec(eps.u64) });

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const evaluate = (cell) => vm.runInThisContext(`(${cell.slice(1, -1)})`);

function bytesOf(cell) {
  const hex = cell.replace(/(\w\w)×(\d+)/g, (_, byte, times) => byte.repeat(times));
  return Buffer.from(hex.replace(/[` ]/g, ''), 'hex');
}

/** The first cell and the bytes of each row of the table whose first column has this title. */
function vectorsUnder(title) {
  const table = page.split('\n\n').find((block) => block.startsWith(`| ${title} `));
  const rows = table.trim().split('\n').slice(2);
  assert.ok(rows.length > 0);
  return rows.map((row) => row.split('|')).map((cells) => [cells[1].trim(), bytesOf(cells[2])]);
}

function wordsIn(file) {
  const { words } = Stored.deserializeFull(file);
  return Buffer.from(words.buffer, words.byteOffset, words.byteLength);
}

function fileOf(bytes) {
  const words = new BigUint64Array(Uint8Array.from(bytes).buffer);
  return Stored.serialize({ words }, { trailer: true });
}

function checkRead(bytes, value) {
  const file = fileOf(bytes);
  assert.deepEqual(readAny(bytes).value, value);
  assert.deepEqual(eps.any.deserializeFull(file), value);
  assert.deepEqual(eps.any.deserializeEps(file), value);
  // With no trailer, the header's name is enough to tell the type.
  assert.deepEqual(eps.deserializeEps(file), value);
  eps.verify(file, { type: eps.any });
}

describe('the encoding of eps.any @once', () => {
  for (const [source, bytes] of vectorsUnder('Value that we write')) {
    it(`is written and read as the page says: ${source}`, () => {
      assert.deepEqual(wordsIn(eps.any.serialize(evaluate(source))), bytes);
      checkRead(bytes, evaluate(source));
    });
  }

  for (const [source, bytes] of vectorsUnder('Value from another writer'))
    it(`is read from another writer: ${source}`, () => checkRead(bytes, evaluate(source)));

  for (const [fault, bytes] of vectorsUnder('Fault')) {
    it(`is refused: ${fault}`, () => {
      const code = 'ERR_EPSERDE_INVALID_DATA';
      assert.throws(() => readAny(bytes), { code: 'ERR_ASSERTION' });
      assert.throws(() => eps.any.deserializeFull(fileOf(bytes)), { code });
      assert.throws(() => eps.verify(fileOf(bytes), { type: eps.any }), { code });
    });
  }

  const files = {
    'what we write': () => eps.any.serialize(everyTag),
    'the released file': () =>
      fs.readFileSync(new URL('released/trailer-1-any.eps', import.meta.url)),
  };
  for (const [name, file] of Object.entries(files)) {
    it(`has every tag in ${name}, which a reader made from the page can read`, () => {
      const { value, tags } = readAny(wordsIn(file()));
      assert.deepEqual(value, everyTag);
      const expected = [
        ...[range(0x01, 0x83), range(0x88, 0x8b), range(0x90, 0x92), range(0x98, 0x9a)],
        ...[range(0xa0, 0xa5), range(0xb0, 0xb1), range(0xc0, 0xff)],
      ].flat();
      assert.deepEqual(
        expected.filter((tag) => !tags.has(tag)),
        [],
      );
    });
  }
});
