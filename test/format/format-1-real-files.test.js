import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';

const data = fileURLToPath(new URL('../../../shared/data/', import.meta.url));

const words = eps.vec(eps.usize);
const EliasFano = eps.struct('sux::dict::elias_fano::EliasFano', {
  u: eps.usize,
  n: eps.usize,
  l: eps.usize,
  low_bits: eps.struct('BitFieldVec', {
    data: words,
    bit_width: eps.usize,
    mask: eps.usize,
    len: eps.usize,
  }),
  high_bits: eps.struct('SelectFixed2', {
    bits: eps.struct('CountBitVec', { data: words, len: eps.usize, number_of_ones: eps.usize }),
    inventory: eps.vec(eps.u64),
  }),
});

(existsSync(data) ? describe : describe.skip)(
  "format 1: webgraph's files in ../shared/data",
  () => {
    for (const [name, minor, typeHash, alignHash] of [
      ['webgraph-0.1/cnr-2000.ef', 0, '47e8ca1ab8fa94f1', 'f27f4cf54b9dc82c'],
      ['webgraph-0.6/cnr-2000.ef', 1, '890ce77a9258940c', 'f27f4cf54b9dc82c'],
      ['webgraph-0.6/cnr-2000.dcf', 1, '755f382b8758aceb', '9d48ffe76a1e572a'],
      ['webgraph-0.7-dev/cnr-2000.ef', 1, '4ec77b6107586bff', '9d48ffe76a1e572a'],
    ]) {
      it(`reads the header of ${name}`, () => {
        const { typeName, byteLength, ...numbers } = eps.readHeader(data + name);
        assert.deepEqual(numbers, { major: 1, minor, usizeSize: 8, typeHash, alignHash });
        assert.match(typeName, /^sux::dict::elias_fano::EliasFano<.*>$/);
        assert.equal(byteLength, 37 + typeName.length);
      });
    }

    it('reads a file of format 1.0 through a plain struct, and writes its hashes', () => {
      const path = `${data}webgraph-0.1/cnr-2000.ef`;
      const value = EliasFano.loadFull(path);
      assert.equal(value.n, 325_558n);
      assert.equal(value.high_bits.bits.number_of_ones, 325_558n);
      assert.equal(value.high_bits.inventory.at(-1), value.high_bits.bits.len);
      const ours = Buffer.from(EliasFano.serialize(value, { format: '0.2.0' }));
      assert.deepEqual(ours.subarray(0, 29), readFileSync(path).subarray(0, 29));
    });
  },
);
