import assert from 'node:assert/strict';
import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import * as eps from 'epserde';
import { fromArrow } from 'epserde/arrow';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { range } from '../table/support.js';
import { ARROW_COLUMNS, ARROW_ROWS, ipcOf, storedRows } from './support.js';

const tableOf = (...chunks) => new arrow.Table({ x: new arrow.Vector(chunks) });
const valuesOf = (...chunks) => storedRows(tableOf(...chunks)).map(({ x }) => x);
const textsOf = (texts) =>
  arrow.tableFromIPC(ipcOf({ x: [flechette.utf8(), texts] })).getChild('x');

describe('fromArrow', () => {
  const file = useScratchFolder();

  it('keeps the values of the common types, in any batches and slices', () => {
    for (const maxBatchRows of [3, 1]) {
      const table = arrow.tableFromIPC(ipcOf(ARROW_COLUMNS, { maxBatchRows }));
      assert.deepEqual(storedRows(table), ARROW_ROWS);
      assert.deepEqual([...fromArrow(table).rows], ARROW_ROWS);
      assert.deepEqual(storedRows(table.slice(1)), ARROW_ROWS.slice(1));
      assert.deepEqual(storedRows(table.slice(2)), ARROW_ROWS.slice(2));
      assert.deepEqual(storedRows(table.slice(0, 0)), []);
    }
    const views = new Uint8Array(Int32Array.of(0, 0, 0, 0, 1, 97, 0, 0, 13, 0, 0, 1).buffer);
    const variadicBuffers = [Buffer.from('-thirteen long')];
    const viewed = arrow.makeData({ type: new arrow.Utf8View(), views, variadicBuffers });
    assert.deepEqual(valuesOf(viewed.slice(1, 2)), ['a', 'thirteen long']);
    const parts = Int32Array.of(1, -2, 3, 1);
    assert.deepEqual(
      valuesOf(arrow.makeData({ type: new arrow.IntervalMonthDayNano(), data: parts })),
      [{ months: 1, days: -2, nanoseconds: 2n ** 32n + 3n }],
    );
  });

  it('gives a type that stores, with an option only where there is a null', () => {
    const { dictionary: name, vector } = ARROW_COLUMNS;
    const table = arrow.tableFromIPC(ipcOf({ id: [flechette.int32(), [5, 6, 7]], name, vector }));
    const { type, rows } = fromArrow(table, { index: ['id'] });
    const columns = {
      id: eps.i32,
      name: eps.option(eps.string),
      vector: eps.option(eps.array(eps.f32, 2)),
    };
    assert.equal(type.typeHash, eps.table(columns, { index: ['id'] }).typeHash);
    type.store(file(), rows);
    assert.deepEqual(eps.mmap(file()).uncase().where('id', 7).toArray(), [[...rows][2]]);
    assert.throws(
      () => fromArrow(table, { index: ['di'] }),
      failure('INVALID_TYPE', { message: /"di" is no column/ }),
    );
  });

  it('keeps the count of a timestamp that a Date cannot hold', () => {
    const stamps = (type, ...counts) =>
      valuesOf(...counts.map((count) => arrow.makeData({ type, data: BigInt64Array.of(count) })));
    const ns = new arrow.TimestampNanosecond();
    const whole = 1_717_171_717_171_000_000n;
    assert.deepEqual(stamps(ns, whole, -whole), [
      new Date(1_717_171_717_171),
      new Date(-1_717_171_717_171),
    ]);
    for (const count of [whole + 1n, -whole - 1n, whole + 500_000n, 2n ** 63n - 1n])
      assert.deepEqual(stamps(ns, whole, count), [whole, count]);
    assert.deepEqual(stamps(new arrow.TimestampMicrosecond(), 1000n, -1n), [1000n, -1n]);
    assert.deepEqual(stamps(new arrow.TimestampMicrosecond(), 8_640_000_000_000_000_000n), [
      new Date(8.64e15),
    ]);
    assert.deepEqual(stamps(new arrow.TimestampSecond(), 8_640_000_000_001n), [8_640_000_000_001n]);
    const days = arrow.makeData({ type: new arrow.DateDay(), data: Int32Array.of(2 ** 31 - 1) });
    assert.deepEqual(valuesOf(days), [2 ** 31 - 1]);
  });

  it('reads a dictionary that grows, is large, or holds a null', () => {
    const words = [range(70_000, String), ['last', null]];
    const dictionary = new arrow.Vector(words.map(textsOf));
    const type = new arrow.Dictionary(dictionary.type, new arrow.Int32());
    const data = Int32Array.of(0, 69_999, 70_000, 70_001, 0, -5);
    const coded = arrow.makeData({ type, data, dictionary, nullBitmap: Uint8Array.of(0b11111) });
    assert.deepEqual(valuesOf(coded), ['0', '69999', 'last', null, '0', null]);
  });

  it('takes any name', () => {
    const names = ['__proto__', '', 'a.b', "'); throw 1; //", '0'];
    const fields = names.map((name) => new arrow.Field(name, new arrow.Int8()));
    const children = names.map((_, i) => arrow.makeData({ type: new arrow.Int8(), data: [i] }));
    const table = new arrow.Table(arrow.makeData({ type: new arrow.Struct(fields), children }));
    assert.deepEqual(storedRows(table), [Object.fromEntries(names.map((name, i) => [name, i]))]);
  });

  it('names what it cannot take', () => {
    const union = flechette.union(flechette.UnionMode.Dense, [flechette.int8()], [0], () => 0);
    const refused = (columns, ...expected) =>
      assert.throws(() => storedRows(arrow.tableFromIPC(ipcOf(columns))), failure(...expected));
    refused({ s: [flechette.struct({ u: union }), [{ u: 1 }]] }, 'INVALID_TYPE', {
      field: 's.u',
      message: /type Union/,
    });
    refused(
      {
        m: [
          ARROW_COLUMNS.map[0],
          [
            [],
            [
              ['a', 1],
              ['a', 2],
            ],
          ],
        ],
      },
      'INVALID_VALUE',
      { field: '[1].m', message: /key twice/ },
    );
    const twice = flechette.struct([
      flechette.field('a', flechette.int8()),
      flechette.field('a', flechette.int8()),
    ]);
    refused({ s: [twice, [{ a: 1 }]] }, 'INVALID_TYPE', { field: 's', message: /named "a"/ });
    for (const value of [undefined, [], flechette.tableFromArrays({ a: [1] })])
      assert.throws(
        () => fromArrow(value),
        failure('INVALID_VALUE', { message: /a Table of apache-arrow/ }),
      );
    assert.throws(
      () => fromArrow(new arrow.Table()),
      failure('INVALID_TYPE', { message: /at least one/ }),
    );
  });

  it('refuses data whose parts do not fit', () => {
    const text = (offsets, bytes = [97, 98]) => ({
      type: new arrow.Utf8(),
      valueOffsets: Int32Array.from(offsets),
      data: Uint8Array.from(bytes),
    });
    const dictionary = textsOf(['a']);
    const damaged = [
      text([0, 3]),
      text([-1, 1]),
      text([0, 2, 1]),
      text([0, 1], [0xff]),
      { type: new arrow.Int32(), length: 2, data: Int32Array.of(1) },
      {
        type: new arrow.Int8(),
        data: new Int8Array(9),
        nullCount: 1,
        nullBitmap: Uint8Array.of(1),
      },
      {
        type: new arrow.Dictionary(dictionary.type, new arrow.Int8()),
        data: Int8Array.of(1),
        dictionary,
      },
      { type: new arrow.Utf8View(), views: new Uint8Array(Int32Array.of(13, 0, 0, 0).buffer) },
    ];
    for (const properties of damaged)
      assert.throws(
        () => valuesOf(arrow.makeData(properties)),
        failure('INVALID_DATA', { message: /\bx: / }),
      );
  });
});
