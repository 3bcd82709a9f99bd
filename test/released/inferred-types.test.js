import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { output } from '../cli/support.js';
import { useScratchFolder } from '../support/scratch.js';
import { JSON_VALUES, OTHER_VALUES } from './regular-values.js';

const PINNED = JSON.parse(fs.readFileSync(new URL('inferred-types.json', import.meta.url), 'utf8'));

describe('the type that was released for regular data @once', () => {
  const file = useScratchFolder();

  for (const [name, value] of Object.entries({ ...JSON_VALUES, ...OTHER_VALUES })) {
    it(`is inferred for ${name}`, async () => {
      eps.store(file(), value, { sync: false });
      assert.equal(eps.readHeader(file()).typeHash, PINNED[name]);
      if (!(name in JSON_VALUES)) return;
      fs.writeFileSync(file('value.json'), JSON.stringify(value));
      await output('pack', file('value.json'), file('packed.eps'));
      assert.equal(eps.readHeader(file('packed.eps')).typeHash, PINNED[name]);
    });
  }
});
