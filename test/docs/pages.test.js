// Runs each js and ts block of the manual as a program of its own. In a block, the line
// `expression; // => value` is an assertion, and so is `expression; // throws CODE`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { useScratchFolder } from '../support/scratch.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function withAssertions(code) {
  const checked = code
    .replace(/^( *)(.+); \/\/ => (.+)$/gm, '$1docsAssert.deepEqual($2, $3);')
    .replace(
      /^( *)(.+); \/\/ throws (\w+)$/gm,
      "$1docsAssert.throws(() => $2, { code: 'ERR_EPSERDE_$3' });",
    );
  assert.doesNotMatch(
    checked,
    /\/\/ (=>|throws)/,
    'an assertion must be on one line with its expression',
  );
  return `import docsAssert from 'node:assert/strict';\n${checked}`;
}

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

  function runBlock(language, code) {
    fs.mkdirSync(file('node_modules'));
    fs.symlinkSync(root, file('node_modules/epserde'), 'junction');
    fs.symlinkSync(path.join(root, 'node_modules/@types'), file('node_modules/@types'), 'junction');
    fs.writeFileSync(file(`example.m${language}`), withAssertions(code));
    const node = (...args) =>
      execFileSync(process.execPath, args, { cwd: file('.'), encoding: 'utf8', stdio: 'pipe' });
    if (language === 'ts') {
      const flags =
        '--strict --target es2023 --lib es2023,esnext.disposable --module nodenext --types node';
      node(path.join(root, 'node_modules/typescript/bin/tsc'), ...flags.split(' '), 'example.mts');
    }
    node('example.mjs');
  }

  for (const page of pages) {
    const text = fs.readFileSync(path.join(root, page), 'utf8');
    for (const { 1: language, 2: code, index } of text.matchAll(/^```(js|ts)\n(.*?)^```/gms)) {
      it(`${page}, the example at line ${text.slice(0, index).split('\n').length}`, () =>
        runBlock(language, code));
    }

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
