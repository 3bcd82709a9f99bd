// `npm run conformance:sux`: builds the Rust programs, and has each side query what the other writes.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cases } from './cases.js';
import { checkCase } from './checks.js';

const here = dirname(fileURLToPath(import.meta.url));
const target = resolve(process.env.CARGO_TARGET_DIR ?? join(here, 'rust', 'target'));
const FOLDERS = {
  fixed: 'sux-0.3',
  adaptive: 'sux-0.4-to-0.15',
  functions: 'functions',
  lists: 'functions',
};
const [input, theirs, ours] = ['input.txt', 'theirs.eps', 'ours.eps'].map((name) =>
  join(target, name),
);

function run(command, args, stdio) {
  const { error, status, signal, stderr } = spawnSync(command, args, { stdio, encoding: 'utf8' });
  if (error?.code === 'ENOENT') throw new Error('The live run needs cargo: see https://rustup.rs');
  if (status !== 0) throw new Error(`${args[0]} ended with ${signal ?? status}\n${stderr ?? ''}`);
}

function judge(mode, { program, version, structure }, file) {
  run(join(target, 'debug', `judge-${program}`), [mode, version, structure, input, file], 'pipe');
}

function exchange(testCase, update) {
  fs.writeFileSync(input, testCase.input.lines.map((line) => `${line}\n`).join(''));
  // Rust writes in place, and the last case's file may still be mapped.
  fs.rmSync(theirs, { force: true });
  judge('write', testCase, theirs);
  const committed = join(here, 'files', testCase.name);
  if (testCase.isCommitted && update) fs.cpSync(theirs, committed);
  const { type, built } = checkCase(testCase, theirs) ?? {};
  if (type !== undefined) {
    type.store(ours, built, { format: testCase.format, sync: false });
    judge('check', testCase, ours);
  }
  if (!testCase.isCommitted) return;
  assert(
    fs.readFileSync(theirs).equals(fs.readFileSync(committed)),
    'the committed file is stale; see --update',
  );
}

const { values: options } = parseArgs({
  options: { update: { type: 'boolean' }, only: { type: 'string', default: '' } },
});

const chosen = cases.filter(({ name }) => new RegExp(options.only).test(name));
for (const program of new Set(chosen.map((each) => each.program))) {
  const manifest = join(here, 'rust', FOLDERS[program], 'Cargo.toml');
  run(
    'cargo',
    [
      'build',
      '--locked',
      '--bin',
      `judge-${program}`,
      '--manifest-path',
      manifest,
      '--target-dir',
      target,
    ],
    'inherit',
  );
}

let failed = 0;
for (const testCase of chosen) {
  try {
    exchange(testCase, options.update);
  } catch (error) {
    failed++;
    console.log(`FAIL ${testCase.name}\n${error.message.slice(0, 600).replaceAll(/^/gm, '    ')}`);
  }
}
for (const file of [input, theirs, ours]) fs.rmSync(file, { force: true });

console.log(`${chosen.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || chosen.length === 0 ? 1 : 0;
