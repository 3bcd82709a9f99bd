import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { bytesOf, fileOf, headerOf, text, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { LOADERS, takesPath } from '../support/loaders.js';
import { useScratchFolder } from '../support/scratch.js';

const Note = eps.struct('t::Note', { text: eps.string });
const good = fileOf(Note, text('hello'));

function changed(offset, replacement) {
  const bytes = Buffer.from(good);
  bytes.set(bytesOf(replacement), offset);
  return bytes;
}

const FAULTS = {
  'another magic': [changed(7, '21'), 'INVALID_MAGIC'],
  JSON: [Buffer.from('{"text":"hello"}'), 'INVALID_MAGIC', /JSON/],
  'a short file of other bytes': [Buffer.from('no'), 'INVALID_MAGIC'],
  'the other byte order': [changed(0, Buffer.from(' edrespe')), 'ENDIANNESS'],
  'a later major version': [changed(8, '0300'), 'VERSION'],
  'a later minor version': [changed(10, '0100'), 'VERSION'],
  '2-byte pointers': [changed(12, '02'), 'USIZE_SIZE'],
  'the first byte of the type hash': [changed(13, [good[13] ^ 1]), 'TYPE_HASH'],
  'the last byte of the type hash': [changed(44, [good[44] ^ 1]), 'TYPE_HASH'],
  'the first byte of the alignment hash': [changed(45, [good[45] ^ 1]), 'ALIGN_HASH'],
  'the last byte of the alignment hash': [changed(76, [good[76] ^ 1]), 'ALIGN_HASH'],
  'another type': [fileOf(eps.u8, '00'), 'TYPE_HASH', /holds u8, and t::Note was expected/],
  'a name longer than the file': [changed(77, u64(2n ** 63n)), 'TRUNCATED'],
  ...Object.fromEntries(
    [0, 4, 8, 12, 13, 84, 88].map((size) => [
      `a cut at byte ${size}`,
      [good.subarray(0, size), 'TRUNCATED'],
    ]),
  ),
};

describe('the header @once', () => {
  const file = useScratchFolder();

  for (const [title, [bytes, cause, message]] of Object.entries(FAULTS)) {
    it(`is refused by every loader for ${title}`, async () => {
      fs.writeFileSync(file(), bytes);
      for (const [name, load] of Object.entries(LOADERS)) {
        await assert.rejects(
          async () => load(Note, file()),
          failure(cause, { message, field: undefined, file: takesPath(name) ? file() : undefined }),
        );
      }
      if (cause.endsWith('HASH')) assert.equal(eps.readHeader(file()).major, 2);
      else assert.throws(() => eps.readHeader(file()), failure(cause, { file: file() }));
    });
  }

  it('may have any name, which moves the padding; and bytes may follow the value', async () => {
    const type = eps.vec(eps.u64);
    const { typeHash, alignHash } = type;
    for (const typeName of ['', 'abc', 'n'.repeat(600_000)]) {
      const header = headerOf({ typeHash, alignHash, typeName });
      const padding = Buffer.alloc(-header.length & 7);
      fs.writeFileSync(file(), bytesOf(header, u64(1), padding, u64(7), 'ffffff'));
      for (const load of Object.values(LOADERS)) {
        assert.deepEqual(await load(type, file()), BigUint64Array.of(7n));
      }
    }
  });

  it('does not pass control characters of a stored name into a message', () => {
    const bytes = headerOf({
      typeHash: eps.u8.typeHash,
      alignHash: eps.u8.alignHash,
      typeName: 'a\x1b[2J\n',
    });
    assert.throws(
      () => Note.deserializeFull(bytes),
      failure('TYPE_HASH', { message: /a\\u001b\[2J\\u000a/ }),
    );
  });

  it('is given by readHeader', () => {
    fs.writeFileSync(file(), good);
    const { typeHash, alignHash } = Note;
    const expected = {
      major: 2,
      minor: 0,
      usizeSize: 8,
      typeHash,
      alignHash,
      typeName: 't::Note',
      byteLength: 92,
    };
    const header = eps.readHeader(file());
    for (const [key, value] of Object.entries(expected)) assert.equal(header[key], value);
  });
});
