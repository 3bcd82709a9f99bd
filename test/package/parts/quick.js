import assert from 'node:assert/strict';
import path from 'node:path';
import { targetName } from '#lib/node/addon/target.js';
import { root } from '../../../scripts/run.js';
import { checkInstall, exec, installed, projectWithTarball, tarball } from '../support.js';

const linter = (name) => installed('linters', `.bin/${name}`);

export const quick = {
  'the tarball holds both binaries, and no leftovers'() {
    const files = exec(root, ['tar', '--list', '--file', tarball()]).stdout.trim().split('\n');
    const binaries = files.filter((file) => file.includes(`/prebuilds/${targetName()}/`));
    assert.deepEqual(binaries.map((file) => path.basename(file)).toSorted(), [
      'epserde-napi.node',
      `epserde-v8-${process.versions.modules}.node`,
    ]);
    assert.deepEqual(
      files.filter((file) => /\.stamp$|^package\/(build|lib|test)\//.test(file)),
      [],
    );
  },

  // V8 does not check a cache of compiled code, and a damaged one would crash every import.
  'dist/ holds only source text'() {
    const files = exec(root, ['tar', '--list', '--file', tarball()]).stdout.split('\n');
    const built = files.filter((file) => file.startsWith('package/dist/'));
    assert.deepEqual(
      built.filter((file) => !/\.c?[jt]s$/.test(file)),
      ['package/dist/bundle/LICENSE.noble-hashes'],
    );
  },

  'npm, the tarball, scripts off, no compiler': () => checkInstall(projectWithTarball()),

  publint: () => exec(root, [linter('publint'), '--strict', tarball()]),

  attw: () => exec(root, [linter('attw'), '--no-definitely-typed', tarball()]),
};
