import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { forgerOf, partsInPieces } from '../damage/table-specimens.js';
import { useScratchFolder } from '../support/scratch.js';
import { FLIGHT_COLUMNS, flightAt, range } from '../table/support.js';
import { HOSTILE, UNSAFE, assertRefused, epserde, output } from './support.js';

describe('the command on tables @once', () => {
  const file = useScratchFolder();

  const Flights = eps.table(FLIGHT_COLUMNS, { index: ['origin'] });
  const store = (type, value) => type.store(file(), value, { sync: false });
  const inspected = async () => JSON.parse(await output('inspect', file(), '--json')).root;
  const summary = ({ fields }) => fields.map(({ name, type, encoding }) => [name, type, encoding]);

  it('inspects the rows, and the type, encoding and size of each column and index', async () => {
    store(Flights, range(1000, flightAt));
    const root = await inspected();
    assert.deepEqual([root.type, root.length], ['Table', 1000]);
    assert.deepEqual(summary(root), [
      ['[].id', 'u32', 'plain'],
      ['[].at', 'Date', 'plain'],
      ['[].origin', 'String', 'dictionary, 8-bit codes'],
      ['[].delay', 'Option<i32>', 'plain, null bits'],
      ['[].late', 'bool', 'bits'],
      ['[].kind', 'Kind', '8-bit codes'],
      ['[].tags', 'Vec<String>', 'lists of dictionary, 8-bit codes'],
      ['(index of origin)', 'Index', undefined],
    ]);
    assert.equal(root.fields[4].bytes, 8 + 1000 / 8);
    // The rest is the number of batches, and the vector of their ends with its padding.
    const rest = root.fields.reduce((left, { bytes }) => left - bytes, root.bytes);
    assert.ok(rest >= 20 && rest < 24, `${rest} bytes are in no row`);
    assert.match(await output('inspect', file()), /Type +Encoding +Length[^]*bool +bits +133 B/);
  });

  it('inspects nested columns, tables inside values, and one with no rows', async () => {
    const Point = eps.struct('geo::Point', { x: eps.f32 });
    const Paths = eps.table({ [HOSTILE]: eps.vec(Point), more: eps.any }, { module: 'geo' });
    const paths = [{ [HOSTILE]: [{ x: 1 }], more: 1 }];
    const type = eps.struct('geo::All', { paths: eps.vec(Paths), flights: Flights });
    store(type, { paths: [paths, paths], flights: [] });
    const [lists, flights] = (await inspected()).fields;
    assert.deepEqual(summary(lists)[1], ['[][].more', 'Any', 'any']);
    assert.deepEqual(summary(lists.fields[0]), [['[].x', 'f32', 'plain']]);
    assert.deepEqual([lists.length, flights.length, flights.fields.length], [2, 0, 8]);
    assert.doesNotMatch(await output('inspect', file()), UNSAFE);
  });

  it('estimates from some of many batches, and counts the rows exactly', async () => {
    const type = eps.table({ word: eps.string });
    const { partsOf, bytesOf } = forgerOf(type);
    const kinds = [() => 'same', String].map((wordAt) => {
      return partsOf(range(50, (i) => ({ word: wordAt(i) }))).batches[0];
    });
    const [batches, ends] = [range(400, (i) => kinds[i % 2]), range(400, (i) => 50 * (i + 1))];
    fs.writeFileSync(file(), bytesOf({ batches, ends, indexes: {}, row: null }));
    const { length, fields } = await inspected();
    assert.deepEqual(
      [length, fields[0].isEstimate, fields[0].encoding],
      [20_000, true, 'dictionary or plain, 8-bit codes'],
    );
  });

  it('dumps rows, slices and columns', async () => {
    store(Flights, range(100, flightAt));
    const dumped = async (path) => JSON.parse(await output('dump', file(), path));
    const rows = JSON.parse(JSON.stringify(range(100, flightAt)));
    assert.deepEqual(await dumped(''), rows);
    assert.deepEqual(await dumped('[-2:]'), rows.slice(-2));
    assert.deepEqual(await dumped('[5].tags[1]'), rows[5].tags[1]);
    assert.deepEqual(await dumped('origin[1:3]'), [rows[1].origin, rows[2].origin]);
    assert.equal(await dumped('length'), 100);
    assert.equal((await output('dump', file(), '--ndjson')).split('\n').length, 101);
    await assertRefused(['dump', file(), 'orign'], 2, /no column "orign"; did you mean "origin"/);
    await assertRefused(['dump', file(), '[100]'], 2, /has 100 items/);
  });

  it('verifies an index, and names its column', async () => {
    const parts = partsInPieces(Flights, range(20, flightAt));
    parts.indexes.origin.rows.reverse();
    fs.writeFileSync(file(), forgerOf(Flights).bytesOf(parts));
    const { status, stdout } = await epserde(['verify', file()]);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /FAILED.*index does not fit.*indexes\.origin|indexes\.origin.*index does not fit/,
    );
  });

  it('prints the call that defines a table, inferred or not', async () => {
    const rows = [{ id: 1, 'first name': 'Ada' }, { id: 2 }];
    store(eps.tableOf(rows, { index: ['first name'], module: 'app' }), rows);
    assert.equal(
      (await output('schema', file())).split('export default ')[1],
      "eps.table({ id: eps.u8, 'first name': eps.optional(eps.string) }, { index: ['first name'], module: 'app' });\n",
    );
  });

  it('types the rows of a mapped table as plain data where it cannot print the call', async () => {
    const rows = [{ place: { tags: ['a'] } }];
    store(eps.tableOf(rows), rows);
    const source = await output('schema', file());
    assert.match(source, /eps\.Table<Row>/);
    assert.doesNotMatch(source, /Seq/);
  });
});
