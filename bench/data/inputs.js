// Each export writes one input file. The names of those that the library writes start with "eps".
import fs from 'node:fs';
import v8 from 'node:v8';
import { readRealData } from '../harness/real-data.js';
import { eps } from '../library.js';
import {
  filled,
  flatStrings,
  integerKeyAt,
  itemsOf,
  listAt,
  numberAt,
  numberChunks,
  scatter,
  stringAt,
  stringKeyAt,
  urlAt,
} from './made-up.js';
import * as types from './types.js';

function writePieces(file, pieces) {
  const fd = fs.openSync(file, 'w');
  for (const piece of pieces) fs.writeFileSync(fd, piece);
  fs.closeSync(fd);
}

function* linesOf(count, itemAt) {
  for (let from = 0; from < count; from += 10_000) {
    const length = Math.min(10_000, count - from);
    yield Array.from({ length }, (_, i) => `${itemAt(from + i)}\n`).join('');
  }
}

async function writeArrow(file, values, typeName) {
  const flechette = await import('@uwdata/flechette');
  const { [typeName]: type, tableFromArrays, tableToIPC } = flechette;
  fs.writeFileSync(file, tableToIPC(tableFromArrays({ values }, { types: { values: type() } })));
}

async function writeLmdb(file, count, keyAt, keyEncoding) {
  const { open } = await import('lmdb');
  const database = open({ path: file, noSubdir: true, encoding: 'binary', keyEncoding });
  const value = Buffer.alloc(4);
  // Sorted keys are appended, which leaves its pages full and its tree as shallow as can be.
  const append = keyAt === stringKeyAt;
  for (let from = 0; from < count; from += 1e6) {
    database.transactionSync(() => {
      for (let i = from; i < Math.min(count, from + 1e6); i++) {
        value.writeUInt32LE(i);
        database.putSync(keyAt(i), value, { append });
      }
    });
  }
  await database.close();
}

const pairsOf = (count, keyAt) => itemsOf(count, (i) => [keyAt(i), i]);

export const epsNumbers = (file, count) => types.Numbers.store(file, numberChunks(count));
export const epsStrings = (file, count) => types.Strings.store(file, itemsOf(count, stringAt));

export const epsPoints = (file, count) =>
  types.Points.store(
    file,
    itemsOf(count, (i) => ({ x: numberAt(3 * i), y: numberAt(3 * i + 1), z: numberAt(3 * i + 2) })),
  );

export const epsFollowedStrings = (file, count) =>
  types.FollowedStrings.store(file, { items: itemsOf(count, stringAt), count });
export const epsFollowedLists = (file, count) =>
  types.FollowedLists.store(file, { items: itemsOf(count, listAt), count });
export const epsStringKeyed = (file, count) =>
  types.StringKeyed.store(file, pairsOf(count, stringKeyAt));
export const epsIntegerKeyed = (file, count) =>
  types.IntegerKeyed.store(file, pairsOf(count, integerKeyAt));

export const lmdbStringKeyed = (file, count) => writeLmdb(file, count, stringKeyAt);
export const lmdbIntegerKeyed = (file, count) => writeLmdb(file, count, integerKeyAt, 'uint32');

export const rawNumbers = (file, count) => writePieces(file, numberChunks(count));
export const stringLines = (file, count) => writePieces(file, linesOf(count, stringAt));
export const urlLines = (file, count) => writePieces(file, linesOf(count, urlAt));

/** Increasing u32 values, 10 apart on average. */
export function increasingValues(file, count) {
  let value = 0;
  fs.writeFileSync(
    file,
    filled(Uint32Array, count, (i) => (value += 1 + (scatter(i) % 19))),
  );
}

export const arrowNumbers = (file, count) =>
  writeArrow(file, filled(Float64Array, count, numberAt), 'float64');
export const arrowStrings = (file, count) => writeArrow(file, flatStrings(count, stringAt), 'utf8');

export const v8Numbers = (file, count) =>
  fs.writeFileSync(file, v8.serialize(filled(Float64Array, count, numberAt)));

/** `table Numbers { values: [double]; }` */
export async function flatBuffersNumbers(file, count) {
  const { Builder } = await import('flatbuffers');
  const builder = new Builder(8 * count + 64);
  builder.startVector(8, count, 8);
  for (let i = count - 1; i >= 0; i--) builder.writeFloat64(numberAt(i));
  const values = builder.endVector();
  builder.startObject(1);
  builder.addFieldOffset(0, values, 0);
  builder.finish(builder.endObject());
  fs.writeFileSync(file, builder.asUint8Array());
}

export const epsCompat = (file) => eps.any.store(file, readRealData('compat'));
export const jsonCompat = (file) => fs.writeFileSync(file, JSON.stringify(readRealData('compat')));
