// Runs each js and ts block of the manual, and follows its links.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { programsIn, runProgram } from '../support/examples.js';
import { useScratchFolder } from '../support/scratch.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function anchorsOf(text) {
  return [...text.matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual @once', () => {
  const file = useScratchFolder();

  for (const page of pages) {
    const text = fs.readFileSync(path.join(root, page), 'utf8');
    for (const program of programsIn(text))
      it(`${page}, the example at line ${program.line}`, () => runProgram(file('.'), program));

    it(`${page} links only to files and headings that exist`, () => {
      const prose = text.replace(/^```.*?^```|`[^`\n]*`/gms, '');
      for (const [link, target, anchor] of prose.matchAll(
        /]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g,
      )) {
        const linked = path.resolve(
          root,
          target === '' ? page : path.join(path.dirname(page), target),
        );
        assert.ok(fs.existsSync(linked), link);
        if (anchor !== undefined)
          assert.ok(anchorsOf(fs.readFileSync(linked, 'utf8')).includes(anchor), link);
      }
    });
  }
});
