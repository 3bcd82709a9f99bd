import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as eps from 'epserde';
import * as sux from 'epserde/sux';
import { files, storeFile } from '../conformance/schema/files.js';
import { useScratchFolder } from '../support/scratch.js';
import { UNSAFE, assertRefused, epserde, output } from './support.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

const structures = {
  list: sux.EliasFano.from([1, 5]),
  words: sux.RearCodedList.from(['a']),
  fields: sux.BitFieldVec.from([3]),
  bits: sux.Rank9.from(sux.BitVec.from([true])),
  select: sux.SelectAdapt.from(sux.BitVec.from([true])),
};

const PEOPLE = [
  { age: 3, scores: [1], tags: [], left: null, id: 1n, mixed: 1, byYear: new Map([[1, 'a']]) },
  { age: 4, scores: [], tags: [], left: null, id: 2n, mixed: 'two', byYear: new Map() },
];
const LATER_PEOPLE = [
  {
    age: -0.5,
    scores: [70_000],
    tags: ['new'],
    left: new Date(1),
    id: 2n ** 63n,
    mixed: { at: new Date(2) },
    byYear: new Map([[-2000, 'b']]),
  },
];

const ROWS = [
  { id: 1, none: null },
  { id: 2, none: null, 2024: 'x' },
];

const Own = eps.struct('app::Own', {
  'last-seen': eps.optional(eps.date),
  tags: eps.set(eps.u8),
  notes: eps.record(eps.string),
  rows: eps.table(
    { 'is-late': eps.enum('app::Late', { 'not-yet': null }) },
    { index: ['is-late'], module: 'app::rows' },
  ),
});

const USES = `
import crates from './crates.js';
import inferred, { type Root } from './inferred.js';
import structures from './structures.js';

export function use(path: string): void {
  const x: number | undefined = crates.mmap(path).uncase().cities.get('a')?.at.x;
  const full: Root = inferred.loadFull(path);
  const mapped = inferred.mmap(path).uncase();
  const day: Date | undefined = mapped.rows.at(0)?.at;
  const extra: boolean | null | undefined = full.rows[0]?.extra;
  const name: string = mapped['first name'];
  const big: bigint | undefined = mapped.date.map.get(7)?.big;
  const found: number = structures.mmap(path).uncase().words.indexOf('a');
  // @ts-expect-error A mapped array is a Seq.
  mapped.rows.push();
  // @ts-expect-error The key may be missing.
  const sure: boolean | null = full.rows[0]!.extra;
}
`;

describe('epserde schema @once', () => {
  const file = useScratchFolder();

  it('writes TypeScript that compiles, types the values, and loads each file', async () => {
    fs.mkdirSync(file('node_modules'));
    fs.symlinkSync(root, file('node_modules/epserde'), 'junction');
    fs.symlinkSync(`${root}node_modules/@types`, file('node_modules/@types'), 'junction');
    fs.writeFileSync(file('package.json'), '{ "type": "module" }');
    fs.writeFileSync(file('uses.ts'), USES);
    const beside = eps.struct('a::Beside', { all: files.fixed.type, list: sux.EliasFano.type() });
    const all = {
      ...files,
      structures: { value: structures },
      people: { value: PEOPLE },
      rows: { type: eps.tableOf(ROWS, { index: ['id'] }), value: ROWS },
      own: {
        type: Own,
        value: { tags: new Set([1]), notes: {}, rows: [{ 'is-late': 'not-yet' }] },
      },
      beside: { type: beside, value: { all: files.fixed.value, list: structures.list } },
    };
    for (const [name, entry] of Object.entries(all)) {
      storeFile(file(name), entry);
      const source = await output('schema', file(name), '--lang', 'ts');
      assert.doesNotMatch(source, UNSAFE);
      fs.writeFileSync(file(`${name}.ts`), source);
    }
    const flags =
      '--strict --target es2023 --lib es2023,esnext.disposable --module nodenext --types node';
    const sources = ['uses', ...Object.keys(all)].map((name) => `${name}.ts`);
    const { status, stdout } = spawnSync(
      process.execPath,
      [`${root}node_modules/typescript/bin/tsc`, ...flags.split(' '), ...sources],
      { cwd: file('.'), encoding: 'utf8' },
    );
    assert.equal(status, 0, stdout);

    const loader = async (name) => (await import(pathToFileURL(file(`${name}.js`)))).default;
    for (const [name, { type, value }] of Object.entries(files)) {
      const generated = await loader(name);
      assert.deepEqual(generated.loadFull(file(name)), value, name);
      if (type !== undefined)
        assert.deepEqual(generated.serialize(value), type.serialize(value), name);
    }
    assert.equal((await loader('structures')).mmap(file('structures')).uncase().list.get(1), 5);
    assert.deepEqual((await loader('beside')).loadFull(file('beside')).all, files.fixed.value);
    const inferred = await loader('inferred');
    assert.throws(() => inferred.mmap(file('irregular')), /could lose or change values/);
    const structuresLoader = await loader('structures');
    assert.throws(() => structuresLoader.mmap(file('irregular')), /has another type/);

    const { default: people, Stored } = await import(pathToFileURL(file('people.js')));
    eps.store(
      file('later'),
      LATER_PEOPLE.map((person) => ({ added: 1, ...person })),
    );
    assert.deepEqual(people.loadFull(file('later')), LATER_PEOPLE);
    assert.deepEqual(eps.toFull(people.mmap(file('later')).uncase()), LATER_PEOPLE);
    assert.deepEqual(Stored.deserializeFull(Stored.serialize(LATER_PEOPLE)), LATER_PEOPLE);
    assert.deepEqual((await loader('rows')).loadFull(file('rows')), ROWS);
    assert.equal((await loader('own')).typeHash, Own.typeHash);
    assert.deepEqual((await loader('own')).loadFull(file('own')), all.own.value);
  });

  it('writes a section of Rust for each crate, with no key in it', async () => {
    storeFile(file(), files.crates);
    const { crates } = JSON.parse(await output('schema', file(), '--lang', 'rust', '--json'));
    assert.deepEqual(
      crates.map(({ name, dependencies }) => [name, dependencies.toSorted()]),
      [
        ['geo', ['eps', 'util']],
        ['util', []],
        ['eps', []],
      ],
    );
    assert.match(
      crates[0].manifest,
      /name = "geo"[^]*epserde = "0.13"[^]*util = { path = "..\/util" }/,
    );
    assert.match(crates[0].source, /^\/\/ {5}util = { path/m);
    const whole = await epserde(['schema', file(), '--lang', 'rust']);
    assert.equal(whole.stdout, crates.map(({ source }) => source).join('\n'));
    assert.match(whole.stderr, /3 crates; --crate NAME/);
    assert.equal(await output('schema', file(), '--lang=rust', '--crate=util'), crates[1].source);
    await assertRefused(['schema', file(), '--lang=rust', '--crate=x'], 2, /it has geo, util, eps/);
    storeFile(file(), files.inferred);
    assert.doesNotMatch(await output('schema', file(), '--lang=rust'), /[^\n -~]|\$\{|\*\//);
  });

  it('names a static function by its public path in Rust, and by its class in TypeScript', async () => {
    const written = (name) =>
      fileURLToPath(new URL(`../conformance/sux/files/sux-${name}.small.eps`, import.meta.url));
    assert.match(
      await output('schema', written('0.15.4/func-bytes-lge'), '--lang', 'rust'),
      /= sux::func::VFunc<\[u8\], .* sux::func::shard_edge::FuseLge3Shards>/,
    );
    assert.match(await output('schema', written('0.12.3/signed')), /sux\.SignedFunc,/);
  });

  it('leaves sux structures to their crate, and warns of format 1', async () => {
    eps.store(file(), structures.bits, { format: '0.12', trailer: false });
    const { stdout, stderr } = await epserde(['schema', file(), '--lang=rust']);
    assert.match(
      stdout,
      /needs epserde 0.13, sux\..*type Stored = sux::rank_sel::Rank9<sux::bits::bit_vec::BitVec<Box</s,
    );
    assert.match(stderr, /stored again in format 2/);
  });

  it('refuses TypeScript that could not load the file', async () => {
    const [main, succinct] = ['epserde', 'epserde/sux'].map((name) =>
      JSON.stringify(import.meta.resolve(name)),
    );
    fs.writeFileSync(
      file('index.mjs'),
      `import * as eps from ${main}; import { EliasFano } from ${succinct};
      export default eps.struct('a::Index', { list: EliasFano.type() });`,
    );
    const { default: Index } = await import(pathToFileURL(file('index.mjs')));
    Index.store(file(), { list: structures.list }, { trailer: false });
    await assertRefused(
      ['schema', file(), '--type', file('index.mjs')],
      2,
      /needs a file with a trailer/,
    );
  });

  it('refuses types that Rust cannot declare', async () => {
    const args = ['schema', file(), '--lang=rust'];
    eps.struct('Point', {}).store(file(), {});
    await assertRefused(args, 2, /Point names no crate/);
    const twins = [eps.struct('a::Twin', { x: eps.u8 }), eps.struct('a::Twin', { y: eps.u8 })];
    eps.struct('a::Both', twins).store(file(), [{ x: 1 }, { y: 1 }]);
    await assertRefused(args, 2, /two different types are called a::Twin/);
    const tables = [eps.table({ x: eps.u8 }), eps.table({ y: eps.u8 })];
    eps.struct('a::Both', tables).store(file(), [[], []]);
    await assertRefused(args, 2, /give each table its own option module/);
    eps.table({ bits: sux.BitVec.type() }).store(file(), []);
    await assertRefused(args, 2, /a column of sux structures/);
    eps.store(file(), sux.PartialArray.from([], { valueType: twins[0] }));
    await assertRefused(args, 2, /values of a PartialArray/);
    eps.struct(`${'a::'.repeat(1000)}Deep`, {}).store(file(), {});
    await assertRefused(args, 1, /limit of 64 levels/);
  });
});
