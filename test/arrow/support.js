import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import { fromArrow } from 'epserde/arrow';

/** The rows of an IPC file or stream, as a reader other than apache-arrow sees them. */
export function rowsInIpc(bytes) {
  const options = { useBigInt: true, useDecimalInt: true, useDate: true, useMap: true };
  return flechette.tableFromIPC(bytes, options).toArray();
}

export const rowsByFlechette = (arrowTable) => rowsInIpc(arrow.tableToIPC(arrowTable, 'file'));

/** IPC bytes that flechette writes. Each column is `[type, values]`. */
export function ipcOf(columns, { format = 'stream', ...options } = {}) {
  const built = Object.entries(columns).map(([name, [type, values]]) => [
    name,
    flechette.columnFromArray(values, type, options),
  ]);
  return flechette.tableToIPC(flechette.tableFromColumns(built), { format });
}

/** The rows of an Arrow table, after they have been stored and loaded. */
export function storedRows(arrowTable) {
  const { type, rows } = fromArrow(arrowTable);
  return type.deserializeFull(type.serialize(rows));
}

const { TimeUnit, IntervalUnit } = flechette;
const dates = [new Date('1969-12-31T23:59:59Z'), null, new Date('2100-01-02T03:04:05Z')];
const midnights = [new Date('1912-06-23'), null, new Date('2024-02-29')];
const texts = ['\ufeffZürich, and more than twelve bytes', null, ''];
const bytes = [Uint8Array.of(0, 255), null, Uint8Array.of(1, 2)];
const lists = [['a', null], null, []];

/** Columns of three rows: Arrow's type, its values, and what a table gives if that differs. */
export const ARROW_COLUMNS = {
  i8: [flechette.int8(), [-128, 0, 127]],
  u32: [flechette.uint32(), [0, null, 2 ** 32 - 1]],
  i64: [flechette.int64(), [-(2n ** 63n), null, 2n ** 53n + 1n]],
  u64: [flechette.uint64(), [0n, 1n, 2n ** 64n - 1n]],
  f16: [flechette.float16(), [-1.5, 2 ** -24, Infinity]],
  f32: [flechette.float32(), [0.5, null, NaN]],
  f64: [flechette.float64(), [-0, 0.1, -Infinity]],
  bool: [flechette.bool(), [true, null, false]],
  nothing: [flechette.nullType(), [null, null, null]],
  utf8: [flechette.utf8(), texts],
  largeUtf8: [flechette.largeUtf8(), texts],
  dictionary: [flechette.dictionary(flechette.utf8(), flechette.int8()), texts],
  dictionaryOfNumbers: [flechette.dictionary(flechette.float64()), [1.5, 2, 1.5]],
  binary: [flechette.binary(), bytes],
  largeBinary: [flechette.largeBinary(), bytes],
  fixedBinary: [flechette.fixedSizeBinary(2), bytes],
  day: [flechette.dateDay(), midnights],
  dayInMs: [flechette.dateMillisecond(), midnights],
  seconds: [flechette.timestamp(TimeUnit.SECOND), dates],
  ms: [flechette.timestamp(TimeUnit.MILLISECOND, 'Europe/Rome'), dates],
  us: [flechette.timestamp(TimeUnit.MICROSECOND), dates],
  ns: [flechette.timestamp(TimeUnit.NANOSECOND), dates],
  time: [flechette.timeSecond(), [0, null, 86_399]],
  duration: [flechette.duration(TimeUnit.NANOSECOND), [-1n, null, 2n ** 62n + 1n]],
  months: [
    flechette.interval(IntervalUnit.YEAR_MONTH),
    [1, null, -2],
    [{ months: 1 }, null, { months: -2 }],
  ],
  price: [flechette.decimal(18, 2), [-5n, null, 123_456n], [-0.05, null, 1234.56]],
  longPrice: [
    flechette.decimal(38, 2),
    [-5n, null, 10n ** 20n + 1n],
    ['-0.05', null, '1000000000000000000.01'],
  ],
  sum: [flechette.decimal(38, 0), [-(10n ** 37n), null, 7n]],
  list: [flechette.list(flechette.utf8()), lists],
  largeList: [flechette.largeList(flechette.utf8()), lists],
  numbers: [flechette.list(flechette.int16()), [Int16Array.of(1, -2), null, Int16Array.of(3)]],
  vector: [
    flechette.fixedSizeList(flechette.float32(), 2),
    [Float32Array.of(1, 2), null, Float32Array.of(3, 4)],
  ],
  struct: [
    flechette.struct({ 'x y': flechette.int8(), inner: flechette.struct({ s: flechette.utf8() }) }),
    [{ 'x y': 1, inner: null }, null, { 'x y': 2, inner: { s: 'a' } }],
  ],
  map: [
    flechette.map(flechette.utf8(), flechette.int32()),
    [
      new Map([
        ['a', 1],
        ['b', null],
      ]),
      null,
      new Map(),
    ],
  ],
  mapOfFloats: [
    flechette.map(flechette.float64(), flechette.bool()),
    [[[0.5, true]], null, []],
    [[{ key: 0.5, value: true }], null, []],
  ],
};

export const ARROW_ROWS = [0, 1, 2].map((i) =>
  Object.fromEntries(
    Object.entries(ARROW_COLUMNS).map(([name, [, given, read = given]]) => [name, read[i]]),
  ),
);
