import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Gives each test of the calling suite an empty folder, and returns a function that names files in it. */
export function useScratchFolder() {
  let folder;
  beforeEach(() => {
    folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-test-')));
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));
  return (name = 'value.eps') => path.join(folder, name);
}
