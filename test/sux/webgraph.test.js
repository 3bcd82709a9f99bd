import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';
import { DCF, EF, EliasFano } from 'epserde/sux';
import { defaultBytes } from './support.js';

const data = fileURLToPath(new URL('../../../shared/data/', import.meta.url));

/** The running sums of gaps, each the Elias gamma code of gap + 1, most significant bit first. */
function readOffsets(count) {
  const bytes = fs.readFileSync(`${data}cnr-2000.offsets`);
  let position = 0;
  const nextBit = () => (bytes[position >> 3] >> (7 - (position++ & 7))) & 1;
  let sum = 0;
  return Float64Array.from({ length: count }, () => {
    let width = 0;
    while (nextBit() === 0) width++;
    let code = 1;
    for (; width > 0; width--) code = 2 * code + nextBit();
    return (sum += code - 1);
  });
}

function open(name) {
  eps.verify(data + name, { acceptStructureOnly: true });
  return eps.mmap(data + name).uncase();
}

(fs.existsSync(data) ? describe : describe.skip)("webgraph's files in ../shared/data @once", () => {
  const NODES = 325_557;
  const OFFSET_FILES = ['0.1', '0.6', '0.7-dev'].map(
    (version) => `webgraph-${version}/cnr-2000.ef`,
  );
  const DEGREES = 'webgraph-0.6/cnr-2000.dcf';

  for (const name of OFFSET_FILES) {
    it(`${name} holds the offsets of the graph`, () => {
      const [list, offsets] = [open(name), readOffsets(NODES + 1)];
      assert.equal(offsets.at(-1), 9_318_741);
      assert.deepEqual(Float64Array.from(list), offsets);
      assert.deepEqual(
        offsets.map((_, index) => list.get(index)),
        offsets,
      );
      assert.deepEqual(list.getMany(Uint32Array.from(offsets.keys())), offsets);
      assert.equal(
        offsets.findIndex((offset, index) => list.indexOf(offset) !== index),
        -1,
      );
    });
  }

  it('have the types EF and DCF', () => {
    for (const [type, name] of [
      [EF({ sux: '0.12' }), OFFSET_FILES[1]],
      [EF({ sux: '0.14' }), OFFSET_FILES[2]],
      [DCF({ sux: '0.12' }), DEGREES],
    ]) {
      assert(fs.readFileSync(data + name).equals(type.serialize(type.loadFull(data + name))));
    }
  });

  it('the cumulative outdegrees give the node of an arc', () => {
    const list = open(DEGREES);
    const sums = [...list];
    assert.deepEqual([sums.length, sums[0], sums.at(-1)], [NODES + 1, 0, 3_216_152]);
    for (let arc = 0; arc < sums.at(-1); arc += 97) {
      const { index, value } = list.pred(arc);
      assert(value === sums[index] && value <= arc && arc < sums[index + 1]);
      assert.deepEqual(list.succStrict(arc), { index: index + 1, value: sums[index + 1] });
    }
  });

  for (const name of [...OFFSET_FILES, DEGREES]) {
    it(`${name} comes out the same when stored again, or built from its values`, () => {
      const list = open(name);
      // The oldest file says format 1.0, which is 1.1 but for that number.
      const expected = fs.readFileSync(data + name).fill(1, 10, 11);
      assert(defaultBytes(list).equals(expected));
      const built = EliasFano.from(list, { upperBound: list.upperBound });
      assert(expected.equals(list.type.serialize(built)));
    });
  }
});
