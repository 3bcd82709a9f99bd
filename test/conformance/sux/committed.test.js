import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';
import { defaultBytes } from '../../sux/support.js';
import { useScratchFolder } from '../../support/scratch.js';
import { cases } from './cases.js';
import { checkCase } from './checks.js';

const files = fileURLToPath(new URL('files', import.meta.url));
const committed = cases.filter((testCase) => testCase.isCommitted);

describe('the files that sux wrote @once', () => {
  const scratch = useScratchFolder();

  it('has a case for each file', () => {
    const names = fs
      .readdirSync(files, { recursive: true })
      .filter((name) => name.endsWith('.eps'));
    assert.deepEqual(
      names.map((name) => name.replaceAll(sep, '/')).toSorted(),
      committed.map(({ name }) => name).toSorted(),
    );
  });

  for (const testCase of committed) {
    it(`reads, stores again and builds ${testCase.name}`, () => {
      checkCase(testCase, join(files, testCase.name));
    });
  }

  it("keeps each one's layout through a trailer, alone or as a field", () => {
    for (const { name, format, hasStrayBits, isNested, unsupported } of committed) {
      if (isNested || unsupported) continue;
      const structure = eps.loadFull(join(files, name));
      const bytes = hasStrayBits ? defaultBytes(structure) : fs.readFileSync(join(files, name));
      const Holder = eps.struct('app::Holder', { structure: structure.type });
      eps.store(scratch('alone'), structure, { sync: false });
      Holder.store(scratch('field'), { structure }, { format, sync: false });
      for (const again of [
        eps.loadFull(scratch('alone')),
        eps.loadFull(scratch('field')).structure,
      ]) {
        assert(defaultBytes(again).equals(bytes), name);
      }
    }
  });
});
