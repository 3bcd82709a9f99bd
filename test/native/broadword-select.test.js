// The addon takes this path only on some processors, so it is compiled and tested alone.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { useScratchFolder } from '../support/scratch.js';

(process.platform === 'win32' ? describe.skip : describe)('select without PDEP @once', () => {
  const file = useScratchFolder();

  it('finds every one of a word', () => {
    const source = path.join(import.meta.dirname, 'broadword-select.cc');
    const options = { encoding: 'utf8', env: { ...process.env, LD_PRELOAD: '' } };
    execFileSync('c++', ['-std=c++17', source, '-o', file('select')], options);
    assert.ok(Number(execFileSync(file('select'), options)) > 100_000);
  });
});
