// `npm run conformance`: builds the Rust programs, and has each side read what the other writes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cases as fixedCases } from './cases/index.js';
import { checks } from './checks.js';
import { generateCases } from './random/index.js';
import { buildPrograms, runProgram, targetDirectory } from './rust-program.js';

const committed = fileURLToPath(new URL('files/epserde-0.13', import.meta.url));
const output = join(targetDirectory, 'live');

const WRITERS = {
  serialize: (path, type, value) => fs.writeFileSync(path, type.serialize(value)),
  store: (path, type, value) => type.store(path, value, { sync: false }),
};

const totals = { passed: 0, failed: 0 };

function attempt(title, action) {
  try {
    action();
    totals.passed++;
  } catch (error) {
    totals.failed++;
    console.log(`FAIL ${title}\n${error.message.replaceAll(/^/gm, '    ')}`);
  }
}

function makeDirectory(...names) {
  const directory = join(output, ...names);
  fs.mkdirSync(directory, { recursive: true });
  return directory;
}

/** Exchanges files with one Rust program. Returns the folder of those that it wrote. */
function exchange(program, cases) {
  const theirs = makeDirectory(program, 'rust');
  runProgram(program, 'write', theirs);
  // This fails if the program has zeroed more than padding.
  attempt(`${program}: Rust reads its own files`, () => runProgram(program, 'check', theirs));

  for (const [name, testCase] of Object.entries(cases)) {
    for (const [title, check] of Object.entries(checks)) {
      attempt(`${name}: ${title}`, () => check(testCase, join(theirs, name)));
    }
  }

  for (const [method, write] of Object.entries(WRITERS)) {
    const ours = makeDirectory(program, method);
    for (const [name, { type, value, input }] of Object.entries(cases)) {
      attempt(`${name}: ${method}`, () =>
        write(join(ours, `${name}.eps`), type, input ? input() : value),
      );
    }
    attempt(`${program}: Rust reads the files of ${method}`, () =>
      runProgram(program, 'check', ours),
    );
  }
  return theirs;
}

function assertCommitted(directory) {
  const [fresh, old] = [directory, committed].map(
    (folder) =>
      new Map(
        fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'hex')]),
      ),
  );
  const names = new Set([...fresh.keys(), ...old.keys()]);
  const stale = [...names].filter((name) => fresh.get(name) !== old.get(name));
  assert(
    stale.length === 0,
    `Rust now writes these differently; see --update: ${stale.join(', ')}`,
  );
}

const { values: options } = parseArgs({
  options: {
    update: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '500' },
  },
});
assert.match(options.count, /^\d+$/, '--count takes the number of random cases');

fs.rmSync(output, { recursive: true, force: true });
const random = generateCases(options.seed, Number(options.count));
const randomSource = join(makeDirectory(), 'random.rs');
fs.writeFileSync(randomSource, random.source);
buildPrograms(randomSource);

const written = exchange('cases', fixedCases);
if (options.update) {
  fs.rmSync(committed, { recursive: true, force: true });
  fs.cpSync(written, committed, { recursive: true });
} else {
  attempt('the committed files are what Rust writes', () => assertCommitted(written));
}
exchange('random', random.cases);

console.log(
  `${Object.keys(fixedCases).length} fixed cases and ${options.count} random ones, seed ${options.seed}`,
);
console.log(`Their files, and the random source, are in ${relative('.', output)}`);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
