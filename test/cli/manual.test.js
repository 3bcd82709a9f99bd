import fs from 'node:fs';
import { runCommands } from '../support/examples.js';
import { useScratchFolder } from '../support/scratch.js';

describe("the command's manual @once", () => {
  const file = useScratchFolder();

  it('shows what its examples print', function () {
    if (process.platform === 'win32') this.skip();
    const page = new URL('../../docs/command.md', import.meta.url);
    runCommands(file('.'), fs.readFileSync(page, 'utf8'));
  });
});
