import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import * as eps from 'epserde';
import { SHARED_STRINGS } from '../damage/table-bombs.js';
import { tableChecks } from '../damage/table-queries.js';
import { forgerOf, tableFiles } from '../damage/table-specimens.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

describe('tables from another writer', () => {
  const file = useScratchFolder();

  it('may have short batches and pages', () => {
    for (const { name, bytes } of tableFiles()) {
      eps.verify(bytes);
      const table = eps.deserializeEps(bytes);
      assert.equal([...table.batches()].length, 2, name);
      assert.deepEqual(table.toArray(), eps.deserializeFull(bytes), name);
      for (const check of tableChecks(table, 'agreed')) assert.equal(check(), 'agreed', name);
    }
  });

  it('are refused if an option has a value inside a None', () => {
    const inner = eps.option(eps.u8);
    const same = (value) => value;
    const converted = inner.transform({ encode: same, decode: same, nullable: true });
    for (const column of [eps.optional(inner), eps.option(inner), eps.optional(converted)]) {
      const type = eps.table({ a: column });
      const { partsOf, bytesOf } = forgerOf(type);
      // No bits at all mean that every value is there.
      for (const innerBits of [[], [0b10]]) {
        const parts = partsOf([{}, {}]);
        eps.verify(bytesOf(parts));
        parts.batches[0].a.values.valid = innerBits;
        const bytes = bytesOf(parts);
        for (const read of [
          () => eps.verify(bytes),
          () => type.deserializeFull(bytes),
          () => [...type.deserializeEps(bytes).batches()],
        ])
          assert.throws(read, failure('INVALID_DATA'));
      }
    }
  });

  it('do not fill the heap with copies of one long string @once', () => {
    const paths = Object.values(SHARED_STRINGS).map((make, i) => {
      fs.writeFileSync(file(`${i}.eps`), make().bytes);
      return file(`${i}.eps`);
    });
    const script = `const eps = await import('${import.meta.resolve('epserde')}');
      const tables = process.argv.slice(1).map((path) => {
        eps.verify(path);
        eps.loadFull(path);
        return eps.mmap(path).uncase();
      });
      console.log(tables[0].at(0).a.length, tables[2].where('a', { gt: '' }).where('a', 'b').length);`;
    const flags = ['--max-old-space-size=64', '--input-type=module', '--eval', script];
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, ...paths], {
      encoding: 'utf8',
    });
    assert.equal(stdout, '5000 0\n', stderr);
  });
});
