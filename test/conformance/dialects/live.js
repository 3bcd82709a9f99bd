// `npm run conformance:dialects`: builds a Rust program on each old release, and has each side read
// what the other writes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { partsOf } from '#lib/types/properties.js';
import { valueTypeName } from '#lib/types/type-name.js';
import { generateCases } from '../random/index.js';
import { checkFixedCase, checkRandomCase, refusalOf } from './checks.js';
import { FILES_URL, printFiles } from './files.js';
import * as fixed from './fixed-cases.js';
import { buildProgram, outputDirectory, runProgram } from './program.js';
import { RELEASES, seriesOf } from './releases.js';

const VECTORS_URL = new URL('../../hash/xxh3-vectors.json', import.meta.url);

/** Both sides of each length at which XXH3 takes another path, or one more round. */
const HASHED_LENGTHS = [
  0, 2, 3, 8, 16, 32, 64, 96, 128, 143, 240, 256, 1024, 1088, 2048, 10_000,
].flatMap((length) => [length, length + 1]);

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

function assertSameSchema({ type, value }, format, rustRows) {
  const { rows } = type.serializeWithSchema(value, { format }).schema;
  assert.deepEqual(
    rows.map(({ field, offset, size, ty }) => [field, offset, size, ty].join('\t')),
    rustRows,
  );
}

/** Returns false if the release cannot read its own file either. */
function checkRustReads(name, { type, value }, format, theirs) {
  const ours = `${theirs}.stored`;
  type.store(ours, value, { format, sync: false });
  const { ok, stderr } = runProgram('check', name, ours);
  if (!ok) fs.writeFileSync(`${theirs}.error`, stderr);
  assert(ok || !runProgram('check', name, theirs).ok, stderr);
  return ok;
}

/**
 * 0.10.0 hashes `a: T` and `b: String` differently where T is `String`, and our types cannot tell the
 * two apart.
 */
function hasFieldLikeArgument(description) {
  const parts = partsOf(description);
  const args = (description.generics ?? []).filter(({ kind }) => kind !== 'constant');
  const count = (types, name) => types.filter((type) => valueTypeName(type) === name).length;
  const isAmbiguous = (name) => name.includes('String') && count(parts, name) > count(args, name);
  return args.map(valueTypeName).some(isAmbiguous) || parts.some(hasFieldLikeArgument);
}

/** Returns how the case went, and Rust's bytes if it wrote any. */
function exchange(release, name, testCase, rejection) {
  if (release === '0.10.0' && hasFieldLikeArgument(testCase.type.description))
    return { outcome: 'left out' };
  const path = join(outputDirectory, release, `${name}.eps`);
  const written = rejection === undefined ? runProgram('write', name, path) : undefined;
  const bytes = written?.ok ? fs.readFileSync(path) : undefined;
  const isOurs = refusalOf(testCase, release) === undefined;
  const check = (title, action) => attempt(`${release} ${name}: ${title}`, action);

  if (name in fixed.cases)
    check(rejection ?? 'files', () => checkFixedCase(testCase, release, bytes));
  else if (bytes) check('files', () => checkRandomCase(testCase, release, bytes));

  if (!bytes) {
    if (isOurs) fs.writeFileSync(`${path}.error`, rejection ?? written.stderr);
    return { outcome: isOurs ? 'only Rust refuses' : 'both refuse' };
  }
  if (testCase.readOnly?.(seriesOf(release))) return { outcome: 'only read', bytes };
  if (!isOurs) return { outcome: 'only we refuse', bytes };
  let outcome = 'failed';
  check('schema', () => assertSameSchema(testCase, release, written.lines));
  check('Rust reads our file', () => {
    outcome = checkRustReads(name, testCase, release, path)
      ? 'exchanged'
      : 'unreadable by Rust itself';
  });
  return { outcome, bytes };
}

function settle(url, text, update) {
  if (update) fs.writeFileSync(url, text);
  else
    attempt(`${url.pathname} is what Rust writes`, () =>
      assert(fs.readFileSync(url, 'utf8') === text, 'it is stale; see --update'),
    );
}

const { values: options } = parseArgs({
  options: {
    update: { type: 'boolean' },
    release: { type: 'string', multiple: true },
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '200' },
  },
});
assert.match(options.count, /^\d+$/, '--count takes the number of random cases');
assert(!(options.update && options.release), '--update needs every release');

const random = generateCases(options.seed, Number(options.count));
const cases = { ...fixed.cases, ...random.cases };
const files = Object.fromEntries(Object.keys(fixed.cases).map((name) => [name, {}]));

for (const release of options.release ?? Object.keys(RELEASES)) {
  assert(release in RELEASES, `--release takes one of ${Object.keys(RELEASES).join(', ')}`);
  fs.rmSync(join(outputDirectory, release), { recursive: true, force: true });
  fs.mkdirSync(join(outputDirectory, release), { recursive: true });
  const rejected = buildProgram(release, [...fixed.declarations, ...random.declarations], cases);
  const counts = {};
  for (const [name, testCase] of Object.entries(cases)) {
    const { outcome, bytes } = exchange(release, name, testCase, rejected.get(name));
    counts[outcome] = (counts[outcome] ?? 0) + 1;
    if (bytes && name in files) files[name][release] = bytes;
  }
  console.log(
    `${release}: ${Object.entries(counts)
      .map(([outcome, count]) => `${count} ${outcome}`)
      .join(', ')}`,
  );
}

if (!options.release) {
  settle(FILES_URL, printFiles(files), options.update);
  const { lines } = runProgram('xxh3', ...HASHED_LENGTHS.map(String));
  const vectors = Object.fromEntries(HASHED_LENGTHS.map((length, i) => [length, lines[i]]));
  settle(VECTORS_URL, `${JSON.stringify(vectors, null, 2)}\n`, options.update);
}

console.log(
  `${Object.keys(fixed.cases).length} fixed cases and ${options.count} random ones, seed ${options.seed}`,
);
console.log(
  `Their files, and a .error with the reason for each that Rust fails on, are in ${relative('.', outputDirectory)}`,
);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
