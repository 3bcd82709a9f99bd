// Holds lib/ to the table of layers in docs/architecture.md: every file is in a row, and imports only
// from its own entry of that row and from the rows below.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './run.js';
import { filesUnder } from './stale.js';

const lib = path.join(root, 'lib');
const page = fs.readFileSync(path.join(root, 'docs/architecture.md'), 'utf8');
const [table] = /^## Layers\n[^]*?(?=^## )/m.exec(page);

/** Each entry with its row, the highest row first. The longest entry that fits a file is its own. */
const entries = [...table.matchAll(/^\| (`.*?) +\|/gm)]
  .flatMap(([, cell], row) => [...cell.matchAll(/`(.+?)`/g)].map(([, name]) => ({ name, row })))
  .toSorted((a, b) => b.name.length - a.name.length);

const entryOf = (file) => entries.find(({ name }) => file.startsWith(name));
const inLib = (file) => path.relative(lib, file).replaceAll(path.sep, '/');

/** What the `imports` of package.json choose for each runtime. */
const BY_RUNTIME = {
  '#platform': 'web/platform.ts',
  '#files': 'web/files.ts',
  '#slips': 'web/slips.ts',
  '#get-many': 'extensions/map/no-get-many.ts',
  '#sux': 'sux/on-request.ts',
};

function* faultsOf(file) {
  const own = entryOf(inLib(file));
  if (own === undefined) return yield 'is in no row of the table';
  const mayNameRuntime = /^(node|web|cli)\//.test(own.name);
  for (const [, name] of fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([.#].*?)'/g)) {
    const target = BY_RUNTIME[name] ?? inLib(path.join(file, '..', name.replace(/js$/, 'ts')));
    const other = entryOf(target);
    if (other !== undefined && other !== own && other.row <= own.row)
      yield `imports ${name}, which is not in a lower layer`;
    if (!mayNameRuntime && name.startsWith('.') && /^(node|web)\//.test(target))
      yield `imports ${name}, which is for one runtime; use #platform or #files`;
  }
}

const files = filesUnder(lib);
const faults = [
  ...files.flatMap((file) => [...faultsOf(file)].map((fault) => `lib/${inLib(file)} ${fault}`)),
  ...entries
    .filter((entry) => !files.some((file) => entryOf(inLib(file)) === entry))
    .map(({ name }) => `the table lists lib/${name}, which is not there`),
];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
