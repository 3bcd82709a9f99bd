import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import * as eps from 'epserde';
import { useScratchFolder } from '../support/scratch.js';
import { HOSTILE, MAIN, UNSAFE, assertRefused, epserde, output } from './support.js';

const TYPES = `
import * as eps from ${JSON.stringify(import.meta.resolve('epserde'))};
import { EliasFano } from ${JSON.stringify(import.meta.resolve('epserde/sux'))};
const Role = (variants, options) => eps.enum('app::Role', variants, options);
export const V1 = eps.struct('app::User', { id: eps.u32, name: eps.string, age: eps.u8 });
export const V2 = eps.struct(
  'app::User',
  { id: eps.u64, fullName: eps.string.transform({ decode: String }), plan: eps.string },
  { defaults: { plan: 'free' }, aliases: { fullName: ['name'] } },
);
export const Few = Role({ user: null });
export const Many = Role({ user: null, admin: null });
export const Merged = Role({ user: null }, { aliases: { user: ['admin'] } });
const all = (user, columns, options) =>
  eps.struct('app::All', {
    byId: eps.map(eps.u8, user),
    list: EliasFano.type(),
    rows: eps.table(columns, options),
    rest: eps.any,
  });
export const All1 = all(V1, { a: eps.u8 }, { index: ['a'] });
export const All2 = all(V2, { a: eps.u8, at: eps.date }, { defaults: { at: new Date(0) } });
`;

describe('epserde diff @once', () => {
  const file = useScratchFolder();
  const type = (name) => `${file('types.mjs')}#${name}`;
  const diff = async (...args) => {
    const { status, stdout, stderr } = await epserde(['diff', ...args]);
    assert.equal(stderr, '');
    return [status, stdout];
  };
  beforeEach(() => fs.writeFileSync(file('types.mjs'), TYPES));

  it('lists each difference with what evolve does about it', async () => {
    assert.deepEqual(await diff(type('V1'), type('V2')), [
      0,
      [
        'converted  `id` is u32 in OLD and u64 in NEW',
        'renamed    the field `name` of OLD is renamed to `fullName` in NEW',
        'skipped    the field `age` is in OLD but was removed in NEW',
        'filled     the field `plan` was added in NEW and is not in OLD',
        'NEW can read OLD with the option evolve.\n',
      ].join('\n'),
    ]);
    assert.deepEqual(await diff(type('All1'), type('All1')), [
      0,
      'NEW can read OLD, and needs no option to.\n',
    ]);
  });

  it('exits with 1 if NEW cannot read every value of OLD', async () => {
    const [status, report] = await diff(type('V2'), type('V1'));
    assert.equal(status, 1);
    assert.match(
      report,
      /^refused +`id` is u64 in OLD and u32 in NEW\n[^]*NEW cannot read OLD.\n$/,
    );
    assert.match(
      (await diff(type('Many'), type('Few'))).join(),
      /^1,unreadable the variant `admin`/,
    );
    assert.equal((await diff(type('Few'), type('Many')))[0], 0);
    assert.equal((await diff(type('Many'), type('Merged')))[0], 0);
  });

  it('sees defaults and aliases inside maps and tables', async () => {
    const { canRead, needsEvolve, differences } = JSON.parse(
      await output('diff', type('All1'), type('All2'), '--json'),
    );
    assert.deepEqual([canRead, needsEvolve], [true, true]);
    assert.deepEqual(differences.slice(3), [
      {
        path: 'byId.entries[].value.plan',
        outcome: 'filled',
        text: 'the field `byId.entries[].value.plan` was added in NEW and is not in OLD',
      },
      {
        path: 'rows[].at',
        outcome: 'filled',
        text: 'the field `rows[].at` was added in NEW and is not in OLD',
      },
      {
        path: 'rows',
        outcome: 'ignored',
        text: '`rows` has an index on "a" in OLD and no index in NEW',
      },
    ]);
  });

  it('takes files on either side, and prints their keys safely', async () => {
    eps.store(file('a#1.eps'), { id: 1, name: 'a', age: 2, [HOSTILE]: 3 });
    eps.store(file('b.eps'), { id: 300, name: 'a' });
    const [status, report] = await diff(file('a#1.eps'), file('b.eps'));
    assert.equal(status, 0);
    assert.doesNotMatch(report, UNSAFE);
    assert.equal((await diff(file('a#1.eps'), type('V2')))[0], 0);
    assert.equal((await diff(type('V1'), file('b.eps')))[0], 1);
  });

  it('refuses what evolve refuses, though the hashes are equal', async () => {
    eps.f64.store(file('a.eps'), 1);
    eps.date.store(file('b.eps'), new Date(1));
    assert.match((await diff(file('a.eps'), file('b.eps'))).join(), /^1,refused +the value is f64/);
    assert.deepEqual(eps.date.loadFull(file('a.eps')), new Date(1));
    assert.equal((await diff(file('b.eps'), file('a.eps')))[0], 0);
  });

  it('lists a value that becomes an option of another type once', async () => {
    eps.u8.store(file('a.eps'), 1);
    for (const [item, line] of [
      [eps.f64, 'converted  the value is u8 in OLD and Option<f64> in NEW'],
      [eps.date, 'refused    the value is u8 in OLD and Date in NEW'],
    ]) {
      eps.option(item).store(file('b.eps'), null);
      const [, report] = await diff(file('a.eps'), file('b.eps'));
      assert.deepEqual(report.split('\n').slice(0, -2), [line]);
    }
  });

  it('reads a module of TypeScript, or says what to do where Node cannot', async () => {
    fs.writeFileSync(file('types.mts'), TYPES);
    const args = ['diff', type('V1'), `${file('types.mts')}#V1`];
    const { status, stderr } = spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });
    assert.equal(status, process.features.typescript ? 0 : 2);
    if (status === 2) assert.match(stderr, /cannot import TypeScript; compile .*types.mts/);
  });

  it('exits with 2 if it cannot find a type', async () => {
    fs.writeFileSync(file('rust.eps'), eps.struct('a::B', {}).serialize({}));
    await assertRefused(['diff', file('rust.eps'), type('V1')], 2, /give its type as OLD/);
    await assertRefused(['diff', type('V1'), type('V3')], 2, /NEW: .* exports no type "V3"/);
    await assertRefused(['diff', type('V1'), file('absent.eps')], 2, /no such file/);
  });
});
