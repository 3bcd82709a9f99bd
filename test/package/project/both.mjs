// `import` and `require` must give one instance of the library, or the job could not mix them.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import * as fingerprint from 'epserde/fingerprint';
import * as remote from 'epserde/remote';
import * as sux from 'epserde/sux';
import job from './job.cjs';
import required from './required.cjs';

for (const [entry, imported] of Object.entries({ eps, sux, fingerprint, remote })) {
  for (const [name, value] of Object.entries(required[entry]))
    assert.equal(imported[name], value, `${entry}.${name} exists twice`);
}

await job(eps, required.sux, required.fingerprint, required.remote);
