import fs from 'node:fs';
import { programsIn, runCommands, runProgram } from '../support/examples.js';
import { useScratchFolder } from '../support/scratch.js';

const text = fs.readFileSync(new URL('manual-e1bc94d.md', import.meta.url), 'utf8');

describe('the examples of the released manual @once', () => {
  const file = useScratchFolder();

  for (const program of programsIn(text))
    it(`run: line ${program.line}`, () => runProgram(file('.'), program));

  it('print what they did', function () {
    if (process.platform === 'win32') this.skip();
    runCommands(file('.'), text);
  });
});
