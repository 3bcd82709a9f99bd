// Runs the code blocks of a Markdown page.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../../scripts/run.js';
import { MAIN } from '../cli/support.js';

/** The line `expression; // => value` is an assertion, and so is `expression; // throws CODE`. */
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

function installPackage(folder) {
  const modules = path.join(folder, 'node_modules');
  fs.mkdirSync(modules);
  fs.symlinkSync(root, path.join(modules, 'epserde'), 'junction');
  for (const name of ['@types', 'apache-arrow'])
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(modules, name), 'junction');
}

/** The js and ts blocks of a page. */
export function programsIn(text) {
  return [...text.matchAll(/^```(js|ts)\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: text.slice(0, index).split('\n').length,
  }));
}

/** Runs a block as a program of its own, in an empty folder. */
export function runProgram(folder, { language, code }) {
  installPackage(folder);
  fs.writeFileSync(path.join(folder, `example.m${language}`), withAssertions(code));
  const node = (...args) =>
    execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  if (language === 'ts') {
    const flags =
      '--strict --target es2023 --lib es2023,esnext.disposable --module nodenext --types node';
    node(path.join(root, 'node_modules/typescript/bin/tsc'), ...flags.split(' '), 'example.mts');
  }
  node('example.mjs');
}

/**
 * Runs the console blocks of a page in order, in an empty folder. A line after `$ ` is a command, and
 * the lines up to the next are what it prints.
 */
export function runCommands(folder, text) {
  installPackage(folder);
  const examples = [...text.matchAll(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm)];
  assert.ok(examples.length > 0);
  const prelude = 'exec 2>&1; node() { "$NODE" "$@"; }; epserde() { node "$MAIN" "$@"; };';
  for (const [, command, expected] of examples) {
    const { status, stdout } = spawnSync('sh', ['-c', `${prelude} ${command}`], {
      cwd: folder,
      env: { ...process.env, NODE: process.execPath, MAIN },
      encoding: 'utf8',
    });
    assert.deepEqual({ command, status, stdout }, { command, status: 0, stdout: expected });
  }
}
