import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { useScratchFolder } from '../support/scratch.js';

function inRepository(path) {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

describe('type inference @once', () => {
  const file = useScratchFolder();

  it('satisfies the assertions of inference/ in a project that has installed the package', () => {
    fs.cpSync(inRepository('test/types/inference'), file('.'), { recursive: true });
    fs.writeFileSync(file('package.json'), '{ "type": "module" }');
    for (const part of ['package.json', 'dist']) {
      fs.cpSync(inRepository(part), file(`node_modules/epserde/${part}`), { recursive: true });
    }
    fs.symlinkSync(inRepository('node_modules/@types'), file('node_modules/@types'), 'junction');
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [inRepository('node_modules/typescript/bin/tsc')],
      { cwd: file('.'), encoding: 'utf8' },
    );
    assert.equal(status, 0, stdout + stderr);
  });
});
