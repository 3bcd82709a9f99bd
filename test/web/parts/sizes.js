// What it costs a page to open a file. Each bundle is also run, to show that it lost nothing it needs.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import * as eps from 'epserde';
import { BUNDLERS, storedFile } from '../support.js';

function opensWithoutSux(open) {
  assert.equal(open(storedFile('plain.eps')).squares.get(12), 144);
  assert.equal(open(storedFile('any.eps')).squares.get(12), 144);
  assert.equal(open(storedFile('trailer-1-inferred.eps')).irregular.at(-2).k62, 'xx');
  assert.equal(open(storedFile('trailer-1-format-1.1.eps')).stops.get('stop 13'), 13);
  const table = open(storedFile('table.eps'));
  assert.equal(table.where('origin', { prefix: 'SE' }).sortedBy('delay').at(0).delay, -20);
  assert.equal([...table.where('id', { lt: 5 }).batches()][0].columns.id.values[0], 4n);
  for (const name of ['offsets.eps', 'EliasFano.eps']) {
    assert.throws(() => open(storedFile(name)), {
      code: 'ERR_EPSERDE_UNKNOWN_TYPE',
      message: /add import 'epserde\/sux'/,
    });
  }
}

function opensSux(open) {
  assert.equal(open(storedFile('offsets.eps')).offsets.get(3), 95);
  assert.equal(open(storedFile('Rank9.eps')).rank(3001), 1001);
  for (const name of ['VFunc', 'PartialArray', 'CompIntList']) {
    assert.throws(() => open(storedFile(`${name}.eps`)), {
      message: RegExp(`use the class ${name}`),
    });
  }
}

function opensFunction(open) {
  assert.equal(open(storedFile('VFunc.eps')).get(300), 100);
}

function opensTyped(open) {
  const Index = eps.struct('app::Index', { titles: eps.vec(eps.string), ids: eps.vec(eps.u32) });
  assert.equal(open(Index.serialize({ titles: ['Dune'], ids: [1] })).titles.at(0), 'Dune');
}

/** Words from the errors of the writers of scalars, lists, `eps.any` and tables. */
const OF_WRITERS = ['in the range of f32', 'items, got ', 'a table holds at most'];

async function opensRemote(open, code) {
  const everything = await BUNDLERS.esbuild('page.js');
  for (const words of OF_WRITERS)
    assert.deepEqual(
      [words, everything.includes(words), code.includes(words)],
      [words, true, false],
    );
  const blobOf = (name) => new Blob([storedFile(name)]);
  assert.equal(await (await open(blobOf('plain.eps'))).at('squares', 12).value(), 144);
  const table = await open(blobOf('table.eps'));
  assert.equal(await table.where('id', { lt: 5 }).at(0, 'id').value(), 4n);
}

/** The most bytes that each entry may take when gzipped, and what it must do. */
const ENTRIES = {
  'open-named.js': [60_000, opensWithoutSux],
  'open-namespace.js': [60_000, opensWithoutSux],
  'open-typed.js': [60_000, opensTyped],
  'open-sux.js': [103_000, opensSux],
  'open-function.js': [110_000, opensFunction],
  'open-remote.js': [82_000, opensRemote],
};

async function measure(code, limit, check) {
  const { open } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  await check(open, code);
  const size = gzipSync(code).length;
  assert.ok(size <= limit, `${size} bytes gzipped, over the limit of ${limit}`);
  return `${size} bytes gzipped`;
}

export const sizes = Object.fromEntries(
  Object.entries(BUNDLERS).flatMap(([name, bundle]) =>
    Object.entries(ENTRIES).map(([entry, [limit, check]]) => [
      `${name}, ${entry}`,
      async () => measure(await bundle(entry), limit, check),
    ]),
  ),
);
