import fs from 'node:fs';
import { runCommands } from '../support/examples.js';
import { useScratchFolder } from '../support/scratch.js';

describe("the command's manual @once", () => {
  const file = useScratchFolder();

  for (const name of ['command.md', 'csv.md']) {
    it(`shows what its examples print, in ${name}`, function () {
      if (process.platform === 'win32') this.skip();
      const page = new URL(`../../docs/${name}`, import.meta.url);
      runCommands(file('.'), fs.readFileSync(page, 'utf8'));
    });
  }
});
