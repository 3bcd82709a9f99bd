// Runs the console blocks of the command's page in order, in one folder. A line after `$ ` is a
// command, and the lines up to the next are what it prints.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { useScratchFolder } from '../support/scratch.js';
import { MAIN } from './support.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

describe("the command's manual @once", () => {
  const file = useScratchFolder();

  it('shows what its examples print', function () {
    if (process.platform === 'win32') this.skip();
    fs.mkdirSync(file('node_modules'));
    fs.symlinkSync(root, file('node_modules/epserde'));
    const page = fs.readFileSync(`${root}docs/command.md`, 'utf8');
    const examples = [...page.matchAll(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm)];
    assert.ok(examples.length > 10);
    const prelude = 'exec 2>&1; node() { "$NODE" "$@"; }; epserde() { node "$MAIN" "$@"; };';
    for (const [, command, expected] of examples) {
      const { status, stdout } = spawnSync('sh', ['-c', `${prelude} ${command}`], {
        cwd: file('.'),
        env: { ...process.env, NODE: process.execPath, MAIN },
        encoding: 'utf8',
      });
      assert.deepEqual({ command, status, stdout }, { command, status: 0, stdout: expected });
    }
  });
});
