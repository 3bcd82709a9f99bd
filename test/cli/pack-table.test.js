import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { useScratchFolder } from '../support/scratch.js';
import { HOSTILE, UNSAFE, assertRefused, output } from './support.js';

const ndjson = (rows) => rows.map((row) => JSON.stringify(row)).join('\n');

describe('epserde pack --table @once', () => {
  const file = useScratchFolder();

  function command(content, ...flags) {
    fs.writeFileSync(file('in.json'), content);
    return ['pack', file('in.json'), file(), '--table', ...flags];
  }

  it('writes what eps.tableOf does, from an array or from lines, at any size', async () => {
    for (const length of [1, 3, 30_000]) {
      const rows = Array.from({ length }, (_, id) => ({
        id,
        name: `n${id % 7}`,
        tags: id % 2 ? [] : ['é', 'b'],
        ...(id % 3 === 1 && { more: id % 2 ? null : { x: 0.5 } }),
      }));
      const expected = eps.tableOf(rows, { index: ['id', 'name'] });
      expected.store(file('expected'), rows);
      for (const text of [JSON.stringify(rows, null, 1), ndjson(rows)]) {
        await output(...command(text, '--index', 'name', '--index=id'));
        assert.ok(fs.readFileSync(file()).equals(fs.readFileSync(file('expected'))));
      }
    }
  });

  it('keeps long integers, mixed columns, and a row too large to parse at once', async () => {
    const list = Array.from({ length: 200_000 }, (_, i) => i);
    await output(...command(`{"id":9007199254740993,"x":"a","list":[${list}]}\n{"id":1,"x":2}`));
    assert.deepEqual(eps.loadFull(file()), [
      { id: 9007199254740993n, x: 'a', list },
      { id: 1n, x: 2 },
    ]);
  });

  it('prints the columns, with their names as text', async () => {
    const rows = ndjson([
      { id: 1, 名前: null },
      { id: -300, 名前: 'a' },
    ]);
    const [heading, ...lines] = (await output(...command(rows, '--index', 'id'))).split('\n');
    assert.match(heading, /: 2 rows, .* of JSON$/);
    assert.deepEqual(lines, ['  id    i16             indexed', '  名前  Option<String>', '']);
    assert.deepEqual(JSON.parse(await output(...command(rows, '--json'))).columns, [
      { name: 'id', type: 'i16', indexed: false },
      { name: '名前', type: 'Option<String>', indexed: false },
    ]);
    assert.doesNotMatch(await output(...command(ndjson([{ [HOSTILE]: 1 }]))), UNSAFE);
  });

  it('says where a value is no row', async () => {
    await assertRefused(command('{"a":1}\n\n[{"a":2}]'), 1, /line 3, column 1: expected a row/);
    await assertRefused(command(' [{"a":[1]},\n 5]'), 1, /line 2, column 2: expected a row.*5/);
    for (const text of ['', '[]', '{}']) await assertRefused(command(text), 1, /no row with a/);
    const wide = ndjson(Array.from({ length: 2001 }, (_, i) => ({ [`k${i}`]: i })));
    await assertRefused(command(wide), 1, /line 2001.*pack such data with --any/);
  });

  it('reads the values of a --column as cells', async () => {
    const flags = ['--column=at:date-dmy', '--column=id:u64', '--column=code:string'];
    const rows = [
      { at: '2/1/2024', id: '7', code: 5 },
      { at: null, id: 8, code: '' },
      { id: 9, code: 'x' },
    ];
    await output(...command(ndjson(rows), ...flags));
    assert.deepEqual(eps.loadFull(file()), [
      { at: new Date('2024-01-02'), id: 7n, code: '5' },
      { at: null, id: 8n, code: '' },
      { id: 9n, code: 'x' },
    ]);
    const flag = '--column=a:u8';
    await assertRefused(
      command('[{"a":1},\n{"a":-1}]', flag),
      1,
      /line 2: the column "a" has "-1"/,
    );
    await assertRefused(command('{"a":1}\n{"a":[]}', flag), 1, /line 2: .*only single values/);
    await assertRefused(command('{"zip":1}', flag), 2, /"a" is no column/);
  });

  it('says how to index a column of mixed values', async () => {
    for (const rest of [[], [{ Title: null }, {}]]) {
      const rows = ndjson([{ Title: 'Up' }, { Title: 300 }, ...rest]);
      await assertRefused(command(rows, '--index=Title'), 2, /mixes .* --column Title:string/);
      await output(...command(rows, '--index=Title', '--column=Title:string'));
      assert.deepEqual(
        eps.deserializeEps(fs.readFileSync(file())).where('Title', '300').toArray(),
        [{ Title: '300' }],
      );
    }
  });

  it('refuses a wrong index, and --any', async () => {
    const row = '{"a":1,"b":[1]}';
    await assertRefused(command(row, '--index', 'c'), 2, /"c" is no column/);
    await assertRefused(command(row, '--index', 'b'), 2, /"b" has no order/);
    await assertRefused(command(row, '--any'), 2, /--table makes a table, and --any does not/);
    assert.ok(!fs.existsSync(file()));
  });
});
