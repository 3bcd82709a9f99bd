import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { bytesOf, headerOf, text, u32, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { LOADERS } from '../support/loaders.js';
import { plain } from '../support/plain.js';
import { useScratchFolder } from '../support/scratch.js';
import { assertBlockSums, splitFile, trailerFor } from '../support/trailer.js';

const Archive = eps.struct('t::Archive', { names: eps.vec(eps.string), last: eps.vec(eps.u8) });
const header = headerOf(Archive);
const names = Array.from({ length: 400 }, (_, i) => `name ${i}`);
const archive = { names, last: Uint8Array.of(1, 2, 3) };

function stored() {
  return Buffer.from(Archive.serialize(archive, { trailer: true }));
}

function withTrailer(bare, sections, version) {
  return bytesOf(bare, trailerFor(header, bare.length, sections, version));
}

/** Only a reader that uses the index gets past a wrong length in the middle of the vector. */
function usesIndex(bytes) {
  const at = bytes.indexOf(text('name 200'));
  try {
    return Archive.deserializeEps(Buffer.from(bytes).fill(0xff, at, at + 8)).last.length === 3;
  } catch (error) {
    return !failure('TRUNCATED')(error);
  }
}

/** An index whose one entry makes `names` end at `end`. */
function indexEndingAt(end) {
  const entry = bytesOf(u64(header.length + 8), u64(end), u64(0), u32(1), '1e 04 0000');
  return bytesOf(u64(1), entry, u32(0));
}

describe('the trailer @once', () => {
  const file = useScratchFolder();

  async function assertLoads(bytes, value) {
    fs.writeFileSync(file(), bytes);
    for (const load of Object.values(LOADERS)) {
      assert.deepEqual(plain(await load(Archive, file())), value);
    }
  }

  it('is written by store, and by serialize on request', async () => {
    const bare = Buffer.from(Archive.serialize(archive));
    const { sections } = splitFile(stored());
    assert.deepEqual(Object.keys(sections).toSorted(), ['INDX', 'SUMS', 'TYPE']);
    for (const method of ['store', 'storeAsync']) {
      await Archive[method](file(), archive);
      assert.deepEqual(fs.readFileSync(file()), withTrailer(bare, sections));
      await Archive[method](file(), archive, { trailer: false });
      assert.deepEqual(fs.readFileSync(file()), bare);
    }
  });

  it('has the CRC-32 of each block, wherever the body ends', () => {
    const type = eps.vec(eps.u8);
    const overhead = type.serialize([]).length;
    for (const size of [overhead, 2049, 2 ** 16 - 1, 2 ** 16, 2 ** 16 + 1, 2 ** 21, 2 ** 21 + 9]) {
      const items = new Uint8Array(size - overhead).map((_, i) => i % 251);
      assertBlockSums(type.serialize(items, { trailer: true }));
    }
  });

  it('may hold sections that this release does not know', async () => {
    const { bare, sections } = splitFile(stored());
    const bytes = withTrailer(bare, { NEW1: bytesOf('010203'), ...sections, NEW2: bytesOf() });
    await assertLoads(bytes, archive);
    assert.equal(usesIndex(bytes), true);
  });

  it('may lack any section', async () => {
    await assertLoads(withTrailer(splitFile(stored()).bare, {}), archive);
  });

  it('of a later version is passed over', async () => {
    const { bare, sections } = splitFile(stored());
    assert.equal(usesIndex(withTrailer(bare, sections, 2)), false);
    await assertLoads(withTrailer(bare, { INDX: bytesOf('ffff') }, 2), archive);
  });

  it('is bound to its header', () => {
    const bytes = stored();
    assert.equal(usesIndex(bytes), true);
    bytes.write('u', bytes.indexOf('t::Archive'));
    assert.equal(usesIndex(bytes), false);
  });

  it('of a file in the last field is not taken for that of the whole', async () => {
    const outer = { names: names.map((name) => `outer ${name}`), last: new Uint8Array(stored()) };
    for (const trailer of [false, true]) {
      await assertLoads(Archive.serialize(outer, { trailer }), outer);
    }
  });

  it('is not imitated by a last field that is crafted for its place', async () => {
    const lastStart = Archive.serialize({ names, last: [] }).length;
    const { sections: genuine } = splitFile(stored());
    const imitations = [
      {},
      genuine,
      { INDX: bytesOf('ff') },
      { INDX: indexEndingAt(lastStart - 1) },
    ];
    for (const sections of imitations) {
      for (const filler of [bytesOf(), bytesOf('010203')]) {
        const last = new Uint8Array(
          bytesOf(filler, trailerFor(header, lastStart + filler.length, sections)),
        );
        await assertLoads(Archive.serialize({ names, last }), { names, last });
      }
    }
  });

  it('is not believed where the value ends before it', async () => {
    const { bare, sections } = splitFile(stored());
    fs.writeFileSync(file(), withTrailer(bytesOf(bare, '00'), sections));
    for (const load of Object.values(LOADERS)) {
      await assert.rejects(async () => load(Archive, file()), failure('INVALID_DATA'));
    }
  });

  it('is not needed: the value loads wherever the trailer is cut', () => {
    const bytes = stored();
    for (let size = splitFile(bytes).bare.length; size < bytes.length; size++) {
      assert.deepEqual(plain(Archive.deserializeEps(bytes.subarray(0, size))), archive);
    }
  });

  it('gives no error but an EpserdeError when it is damaged, and never spoils a full copy', () => {
    const bytes = stored();
    const refusals = [];
    for (let at = splitFile(bytes).bare.length; at < bytes.length; at++) {
      for (const mask of [0x01, 0x10, 0xff]) {
        bytes[at] ^= mask;
        assert.deepEqual(Archive.deserializeFull(bytes), archive);
        assert.throws(() => eps.u8.deserializeEps(bytes), failure('TYPE_HASH'));
        try {
          const view = Archive.deserializeEps(bytes);
          for (let i = names.length - 1; i >= 0; i -= 7) view.names.at(i);
        } catch (error) {
          refusals.push(error);
        }
        bytes[at] ^= mask;
      }
    }
    assert.ok(refusals.length > 0);
    assert.deepEqual(
      refusals.filter((error) => !(error instanceof eps.EpserdeError)),
      [],
    );
  });

  it('cannot send a reader outside the body', () => {
    const { bare } = splitFile(stored());
    for (const end of [0, bare.length + 1, 2n ** 64n - 1n]) {
      const bytes = withTrailer(bare, { INDX: indexEndingAt(end) });
      assert.throws(
        () => Archive.deserializeEps(bytes),
        failure('INVALID_DATA', { field: 'names' }),
      );
    }
  });
});
