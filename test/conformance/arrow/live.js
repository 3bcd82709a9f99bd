// Has pyarrow judge both directions: we read what it writes, and it validates and reads what we write.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { tableFromIPC } from 'apache-arrow';
import * as eps from 'epserde';
import { run } from '../../../scripts/run.js';
import { whenStale } from '../../../scripts/stale.js';
import { storedRows } from '../../arrow/support.js';
import { MAIN, assertRefused, output } from '../../cli/support.js';
import { FLIGHT_COLUMNS, flightAt, range } from '../../table/support.js';

const here = (...names) => path.join(import.meta.dirname, ...names);
const environment = here('target/python');
const python = path.join(environment, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
const folder = here('target/files');

whenStale({ stamp: path.join(environment, '.stamp'), inputs: [here('requirements.txt')] }, () => {
  run('python3', ['-m', 'venv', environment]);
  run(python, [
    '-m',
    'pip',
    'install',
    '--no-compile',
    '--only-binary=:all:',
    '-r',
    here('requirements.txt'),
  ]);
});
fs.rmSync(folder, { recursive: true, force: true });
fs.mkdirSync(folder);

const outputOf = (program, ...args) =>
  execFileSync(program, args, { maxBuffer: Infinity, stdio: ['ignore', 'pipe', 'inherit'] });
const judge = (...args) => JSON.parse(outputOf(python, here('judge.py'), ...args));

/** The twin of `plain` in judge.py. */
function plain(value) {
  if (typeof value === 'bigint' || Number.isInteger(value)) return String(BigInt(value));
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return { ms: value.getTime() };
  if (Symbol.iterator in value) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
}

/** By the path of a table: the rows that pyarrow is to find in its dump. */
const toDump = new Map();

const expected = judge('write', folder);
const written = fs.readdirSync(folder);
for (const name of written) {
  const [input, stored] = [path.join(folder, name), path.join(folder, `${name}.eps`)];
  const rows = expected[name] ?? expected['*'];
  if (name.includes('zstd') && zlib.zstdDecompressSync === undefined) {
    await assertRefused(['pack', input, stored], 2, /zstd, which needs Node 22/);
    continue;
  }
  await output('pack', input, stored);
  assert.deepEqual(plain(eps.loadFull(stored)), rows, name);
  if (!/None|delta|replaced/.test(name)) continue;
  assert.deepEqual(plain(storedRows(tableFromIPC(fs.readFileSync(input)))), rows, name);
  toDump.set(stored, rows);
}

function addTable(name, columns, rows, inArrow = (row) => row) {
  eps.table(columns).store(path.join(folder, name), rows);
  toDump.set(path.join(folder, name), plain(rows.map(inArrow)));
}

addTable('flights.eps', FLIGHT_COLUMNS, range(20_000, flightAt));
addTable('empty.eps', FLIGHT_COLUMNS, []);
const Shape = eps.enum('test::Shape', {
  Dot: null,
  Circle: [eps.f32],
  Label: { text: eps.string },
});
const shapes = [
  { tag: 'Dot' },
  { tag: 'Circle', value: 2 },
  { tag: 'Label', value: { text: 'é' } },
];
addTable(
  'nested.eps',
  {
    shape: Shape,
    letter: eps.option(eps.char),
    maybe: eps.option(eps.option(eps.bool)),
    set: eps.set(eps.i128),
    flight: eps.option(eps.struct('test::Flight', FLIGHT_COLUMNS)),
    pair: eps.option(eps.array(eps.option(eps.string), 2)),
  },
  range(100, (i) => ({
    shape: shapes[i % 3],
    letter: i % 5 ? '🙂' : null,
    maybe: [null, { some: null }, { some: true }][i % 3],
    set: new Set([BigInt(-i), 10n ** 30n]),
    flight: i % 4 ? flightAt(i) : null,
    pair: i % 2 ? ['a', null] : null,
  })),
  ({ shape: { tag, value }, ...row }) => ({
    ...row,
    shape: { tag, value: { Circle: null, Label: null, ...(value && { [tag]: value }) } },
  }),
);

const dumps = [...toDump.keys()].map((stored) => {
  fs.writeFileSync(`${stored}.dump`, outputOf(process.execPath, MAIN, 'dump', stored, '--arrow'));
  return `${stored}.dump`;
});
const read = judge('read', ...dumps);
[...toDump].forEach(([stored, rows], i) => assert.deepEqual(read[i], rows, stored));
fs.rmSync(folder, { recursive: true });
console.log(`We agree with pyarrow on ${written.length} of its files and ${dumps.length} of ours`);
