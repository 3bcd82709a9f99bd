import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cases } from './cases/index.js';
import { checks } from './checks.js';

const directory = fileURLToPath(new URL('files/epserde-0.13', import.meta.url));

describe('conformance with epserde 0.13', () => {
  it('has a case for each file, and files for each case', () => {
    const expected = Object.keys(cases).flatMap((name) => [`${name}.csv`, `${name}.eps`]);
    assert.deepEqual(readdirSync(directory).toSorted(), expected.toSorted());
  });

  for (const [name, testCase] of Object.entries(cases)) {
    describe(name, () => {
      for (const [title, check] of Object.entries(checks)) {
        it(title, () => check(testCase, join(directory, name)));
      }
    });
  }
});
