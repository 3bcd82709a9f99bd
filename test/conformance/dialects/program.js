// Builds and runs the Rust program for one release.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { targetDirectory } from '../rust-program.js';
import { RELEASES, seriesOf } from './releases.js';

export const outputDirectory = join(targetDirectory, 'dialects');

const featureOf = (release) => `epserde_${release.replaceAll('.', '_')}`;
const functionOf = (name) => `case_${name.replaceAll('-', '_')}`;

/** Declarations are written for 0.13. Older releases spell the attributes otherwise, and want `repr(C)` alone. */
function translate(declaration, release) {
  return declaration
    .replaceAll('\n', ' ')
    .replace(/#\[epserde\((\w+)\)]/, seriesOf(release) >= 11 ? '#[epserde_$1]' : '#[$1]')
    .replace(/#\[repr\((C, .*?)\)]/, (_, hints) =>
      hints
        .split(', ')
        .toSorted()
        .map((hint) => `#[repr(${hint})]`)
        .join(' '),
    );
}

/** The lines of the generated file that a diagnostic points at, also through macros. */
function linesOf(span, file) {
  if (!span) return [];
  return [
    ...(span.file_name === file ? [span.line_start] : []),
    ...linesOf(span.expansion?.span, file),
  ];
}

/** Returns the compiler's errors. */
function compile(release, file) {
  const options = ['--locked', '--features', featureOf(release), '--target-dir', outputDirectory];
  const { error, status, stdout, stderr } = spawnSync(
    'cargo',
    ['build', '--message-format', 'json', ...options],
    {
      cwd: fileURLToPath(new URL(`rust/${RELEASES[release]}`, import.meta.url)),
      env: { ...process.env, CASES: file },
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  if (error) throw new Error('The live run needs cargo: see https://rustup.rs', { cause: error });
  const errors = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line).message)
    .filter((message) => message?.level === 'error');
  if (status !== 0 && errors.length === 0) throw new Error(`cargo build failed:\n${stderr}`);
  return errors;
}

/**
 * Each declaration and each case is one line. The lines that a release does not compile are dropped
 * until the rest builds, so the compiler says what the release lacks. Returns why, by case.
 */
export function buildProgram(release, declarations, cases) {
  const file = join(outputDirectory, release, 'cases.rs');
  const rejected = new Map();
  let lines = [
    { text: `extern crate ${featureOf(release)} as epserde;` },
    ...declarations.map((declaration) => ({ text: translate(declaration, release) })),
    ...Object.entries(cases).map(([name, { rustType, rustValue }]) => ({
      name,
      text: `case!(${functionOf(name)}, ${rustType}, ${rustValue});`,
    })),
  ];
  for (;;) {
    const arms = lines
      .filter(({ name }) => name)
      .map(({ name }) => `"${name}" => ${functionOf(name)}(mode, path),`);
    const dispatch = `fn run_case(name: &str, mode: &str, path: &str) { match name { ${arms.join(' ')} _ => panic!("no such case") } }`;
    fs.writeFileSync(file, [...lines.map(({ text }) => text), dispatch].join('\n'));
    const errors = compile(release, file);
    if (errors.length === 0) return rejected;

    const faulty = new Set();
    for (const { spans, message } of errors) {
      const blamed = spans.filter((span) => span.is_primary).flatMap((span) => linesOf(span, file));
      for (const line of blamed.map((number) => lines[number - 1]).filter(Boolean)) {
        faulty.add(line);
        if (line.name && !rejected.has(line.name)) rejected.set(line.name, message);
      }
    }
    if (faulty.size === 0) throw new Error(`cargo build failed:\n${errors[0].rendered}`);
    lines = lines.filter((line) => !faulty.has(line));
  }
}

/** Runs the program that was built last. */
export function runProgram(...args) {
  const { error, status, stdout, stderr } = spawnSync(
    join(outputDirectory, 'debug', 'random'),
    args,
    { encoding: 'utf8' },
  );
  if (error) throw error;
  return { ok: status === 0, lines: stdout.split('\n').filter(Boolean), stderr };
}
