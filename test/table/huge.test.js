import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { inNewProcess } from '../support/child.js';
import { useScratchFolder } from '../support/scratch.js';

const WORDS = 2 ** 17;
const ROWS = 4200;

/** Stores rows of a mebibyte each, and gives the most memory that the process held. */
function storeVectors(lib, path, count, words) {
  const columns = { id: lib.u32, name: lib.string, vector: lib.vec(lib.f64) };
  const vector = new Float64Array(words);
  function* rows() {
    for (let id = 0; id < count; id++) {
      vector[words - 1] = id;
      yield { id, name: `row ${id}`, vector };
    }
  }
  lib.table(columns, { index: ['name'] }).store(path, rows(), { sync: false });
  return 1024 * process.resourceUsage().maxRSS;
}

describe('a table past 4 GiB @slow @once', () => {
  const file = useScratchFolder();

  it('is stored in bounded memory, and read at every offset', () => {
    const peak = inNewProcess(storeVectors, [file(), ROWS, WORDS]);
    assert.ok(peak < 300e6, `${peak} bytes`);
    assert.ok(fs.statSync(file()).size > 2 ** 32);
    const mapped = eps.mmap(file());
    const table = mapped.uncase();
    for (const id of [0, 2047, 2048, 4095, 4096, ROWS - 1]) {
      const { name, vector } = table.at(id);
      assert.deepEqual([name, vector.length, vector.at(-1)], [`row ${id}`, WORDS, id]);
      assert.equal(table.where('name', name).at(0).id, id);
    }
    assert.equal(table.where('id', { gte: 4000 }).length, ROWS - 4000);
    mapped.close();
  }).timeout(200_000);
});
