// What the files of tables beside this one hold. Neither they nor these values may ever change.
import fs from 'node:fs';
import * as eps from 'epserde';
import { forgerOf, partsInPieces } from '../../damage/table-specimens.js';

const range = (length, make) => Array.from({ length }, (_, i) => make(i));

const Kind = eps.enum('log::Kind', { walk: null, ride: null, fly: null });
const Mark = eps.enum('log::Mark', { None: null, Text: [eps.string], At: { x: eps.u8 } });
const MARKS = [{ tag: 'None' }, { tag: 'Text', value: 'é' }, { tag: 'At', value: { x: 1 } }];
const Point = eps.struct('log::Point', { x: eps.f32, y: eps.i16 }, { zeroCopy: true });

/** Each column with its value in a row. They have every layout, and every width of `Integers`. */
const COLUMNS = {
  id: [eps.u32, (i) => 1000 - i],
  score: [eps.f64, (i) => [NaN, -1.5, 2, Infinity][i % 4]],
  big: [eps.i128, (i) => BigInt(i - 5) << 100n],
  letter: [eps.char, (i) => ['a', '✈', '🦀'][i % 3]],
  count: [eps.nonZero(eps.u8), (i) => 1 + (i % 5)],
  on: [eps.bool, (i) => i % 3 === 0],
  repeated: [eps.string, (i) => ['Zürich', 'Aarau', ''][i % 3]],
  distinct: [eps.string, (i) => `név ${i}`.padEnd(i === 7 ? 300 : 0, '.')],
  kind: [Kind, (i) => ['walk', 'ride', 'fly'][i % 3]],
  at: [eps.date, (i) => new Date(1e12 + 1000 * (i % 7))],
  delay: [eps.option(eps.i32), (i) => (i % 4 === 1 ? null : i - 9)],
  neverNone: [eps.option(eps.u8), (i) => i],
  twice: [eps.option(eps.option(eps.string)), (i) => [null, { some: null }, { some: 'x' }][i % 3]],
  'odd name': [eps.optional(eps.u16), (i) => (i % 2 ? 300 * i : undefined)],
  tags: [eps.vec(eps.string), (i) => range(i % 3, (k) => `tag ${k}`)],
  bits: [eps.vec(eps.bool), (i) => range(i === 19 ? 2 ** 16 : 1, (k) => k % 5 === 0)],
  pair: [eps.array(eps.u16, 2), (i) => Uint16Array.of(i, 300)],
  point: [Point, (i) => ({ x: i / 2, y: 3 - i })],
  span: [eps.range(eps.u8), (i) => ({ start: i, end: 2 * i })],
  tuple: [eps.tuple(eps.u8, 2), (i) => [i, 255]],
  mark: [Mark, (i) => MARKS[i % 3]],
  maybeList: [eps.option(eps.vec(eps.u8)), (i) => (i % 2 ? Uint8Array.of(i) : null)],
  nothing: [eps.unit, () => null],
  map: [eps.map(eps.u8, eps.bool), (i) => new Map(range(i % 10, (k) => [k, k < 2]))],
  any: [eps.any, (i) => (i % 2 ? { a: [i, 'b'] } : i)],
};

/** Every kind of key, with and without nulls and repeats. */
export const INDEXED = 'id score big letter count on repeated distinct kind at delay'.split(' ');

const entries = Object.entries(COLUMNS);

export const Log = eps.table(Object.fromEntries(entries.map(([name, [type]]) => [name, type])), {
  index: INDEXED,
});

export const log = range(20, (i) =>
  Object.fromEntries(
    entries
      .map(([name, [, valueAt]]) => [name, valueAt(i)])
      .filter(([, value]) => value !== undefined),
  ),
);

export const shortLog = log.slice(0, 7);

export const Flags = eps.table({ on: eps.bool });

/** More rows than one batch holds. */
export const flags = range(2 ** 16 + 3, (i) => ({ on: i % 7 === 0 }));

/** How each file was made. */
export const FILES = {
  'trailer-1-table.eps': (path) => Log.store(path, log),
  'trailer-1-table-long.eps': (path) => Flags.store(path, flags),
  // Two batches, and two pages in each index, which the writer gives only to a large table.
  'trailer-1-table-pieces.eps': (path) =>
    fs.writeFileSync(path, forgerOf(Log).bytesOf(partsInPieces(Log, shortLog))),
};
