import { checkFixedCase } from './checks.js';
import { rustFile } from './files.js';
import { cases } from './fixed-cases.js';
import { RELEASES } from './releases.js';

describe('conformance with epserde 0.2 to 0.12', () => {
  for (const release of Object.keys(RELEASES)) {
    describe(release, () => {
      for (const [name, testCase] of Object.entries(cases)) {
        it(name, () => checkFixedCase(testCase, release, rustFile(name, release)));
      }
    });
  }
});
