import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { openRemote } from 'epserde/remote';
import { bytesOf, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { splitFile, trailerFor } from '../support/trailer.js';
import { range } from '../table/support.js';
import { useServer } from './server.js';
import { resealed, sourceOf, stored } from './support.js';

const Words = eps.vec(eps.string);
const wordAt = (i, edition = 'a') => `${edition}${i}`.padEnd(260, '.');
const COUNT = 40_000;
const editionOf = (edition) =>
  stored(
    Words,
    range(COUNT, (i) => wordAt(i, edition)),
  );

describe('what a remote file gives', () => {
  const server = useServer();
  const scratch = useScratchFolder();
  let file, other;
  before(() => ([file, other] = [editionOf('a'), editionOf('b')]));

  it('is right or an error, wherever a bit is flipped', async () => {
    const { bare, sections } = splitFile(file);
    const middle = 20_000;
    const offsetIn = (part, at) => part.byteOffset - file.byteOffset + at;
    const hit = [
      offsetIn(bare, 20),
      offsetIn(bare, bare.indexOf(wordAt(middle))),
      offsetIn(sections.INDX, 16),
      offsetIn(sections.INDX, 40 + 4 * middle),
      offsetIn(sections.SUMS, 0),
      offsetIn(sections.SUMS, 4 + 4 * Math.floor(bare.indexOf(wordAt(middle)) / 2 ** 16)),
      offsetIn(sections.TYPE, 9),
      offsetIn(sections.TSUM, 5),
    ];
    const read = async (bytes, at) => {
      bytes[at] ^= 4;
      try {
        return await (await openRemote(sourceOf(bytes))).at(middle).value();
      } finally {
        bytes[at] ^= 4;
      }
    };
    for (const at of hit) await assert.rejects(read(file, at), failure('CHECKSUM'), `byte ${at}`);
    assert.equal(await read(file, 1_000_000), wordAt(middle));

    const released = resealed(file);
    const { INDX } = splitFile(released).sections;
    const sample = INDX.byteOffset - released.byteOffset + 40 + 4 * middle;
    await assert.rejects(read(released, sample), failure('CHECKSUM', { message: /INDX section/ }));
    assert.equal(await read(released, 1_000_000), wordAt(middle));
  });

  const SERVERS = {
    'with ETags': undefined,
    'with weak ETags': ({ headers }) => void (headers.etag = 'W/"same"'),
    'with no ETags': ({ headers }) => void delete headers.etag,
  };
  for (const [how, trap] of Object.entries(SERVERS)) {
    it(`is never a mix of two files, ${how}`, async () => {
      server().trap = trap;
      for (const next of [other, other.subarray(0, 999), stored(Words, range(2 * COUNT, wordAt))]) {
        const remote = await openRemote(server().host(file));
        assert.equal(await remote.at(9000).value(), wordAt(9000));
        server().host(next);
        const expected = { message: /was replaced/, file: server().url };
        await assert.rejects(remote.at(30_000).value(), failure('REPLACED', expected));
        await assert.rejects(remote.value(), failure('REPLACED'));
        assert.equal(await remote.at(9000).value(), wordAt(9000));
      }
    });
  }

  it('is that of the second file, if it is replaced during the open', async () => {
    server().trap = () => void server().host(other);
    const remote = await openRemote(server().host(file));
    assert.deepEqual(await remote.slice(0, 2).value(), [wordAt(0, 'b'), wordAt(1, 'b')]);
  });

  it('comes from any copy of the same file, whatever its ETag', async () => {
    server().trap = ({ headers, number }) => void (headers.etag = `"${number % 3}"`);
    assert.equal(await (await openRemote(server().host(file))).at(30_000).value(), wordAt(30_000));
  });

  it('ends when the file behind a Blob changes', async () => {
    fs.writeFileSync(scratch(), file);
    const remote = await openRemote(await fs.openAsBlob(scratch()));
    assert.equal(await remote.at(9000).value(), wordAt(9000));
    fs.writeFileSync(scratch(), other.subarray(1));
    await assert.rejects(remote.at(30_000).value(), failure('REPLACED'));
  });

  it("is not taken from a caller's source that gives too little", async () => {
    for (const slice of [(start, end) => file.subarray(start, end - 1), () => 'text'])
      await assert.rejects(openRemote({ byteLength: file.length, slice }), failure('NETWORK'));
  });

  it('is found by a walk where the trailer has no index, in few requests', async () => {
    const { bare, sections } = splitFile(resealed(file));
    const header = bare.subarray(0, eps.readHeader(file).byteLength);
    const { SUMS, TYPE } = sections;
    const remote = await openRemote(
      sourceOf(bytesOf(bare, trailerFor(header, bare.length, { SUMS, TYPE }))),
    );
    assert.equal(await remote.at(-1).value(), wordAt(COUNT - 1));
    assert(remote.stats.requests < 20, `${remote.stats.requests} requests`);
  });

  it('is refused before it is fetched, if a forged length passes the file', async () => {
    const forged = Buffer.from(file);
    forged.set(u64(2 ** 40), eps.readHeader(file).byteLength);
    const remote = await openRemote(sourceOf(resealed(forged)));
    await assert.rejects(remote.value(), failure('TRUNCATED'));
  });
});
