// Small tables that have several batches and pages, as the writer gives only to large ones.
import * as eps from 'epserde';
import { splitFile } from '../support/trailer.js';
import { range } from '../table/support.js';
import { seal } from './forge.js';

/** Reads and writes the ordinary struct that a type of table stores, which may then say anything. */
export function forgerOf(type) {
  const { bare, sections } = splitFile(type.serialize([], { trailer: true }));
  const withoutRole = JSON.stringify(JSON.parse(sections.TYPE).slice(0, -1));
  const struct = eps.typeOf(seal(bare, { TYPE: Buffer.from(withoutRole) }));
  return {
    partsIn: (bytes) => struct.deserializeFull(bytes),
    partsOf: (rows) => struct.deserializeFull(type.serialize(rows)),
    bytesOf(parts) {
      const file = splitFile(struct.serialize(parts, { trailer: true }));
      return seal(file.bare, { ...file.sections, TYPE: sections.TYPE });
    },
  };
}

/** Cuts an index's one page in two, between two keys. */
function splitIndex(type, rows, name, index) {
  const { partsOf } = forgerOf(type);
  const pageOf = (some) => partsOf(some).indexes[name].pages[0];
  const table = type.deserializeEps(type.serialize(rows));
  const keyed = table.sortedBy(name).slice(0, rows.length - index.nulls);
  const cut = table.where(name, { lte: keyed.at(0)[name] }).length;
  const [low, high] = [keyed.slice(0, cut), keyed.slice(cut)].map(pageOf);
  high.starts = high.starts.map((start) => start + cut);
  return { ...index, pages: [low, high], fences: pageOf([keyed.at(0), keyed.at(cut)]).keys };
}

/** The stored struct of the rows, in two batches and with two pages in each index. */
export function partsInPieces(type, rows) {
  const { partsOf } = forgerOf(type);
  const cut = rows.length - 2;
  const indexes = Object.entries(partsOf(rows).indexes).map(([name, index]) => [
    name,
    splitIndex(type, rows, name, index),
  ]);
  return {
    batches: [rows.slice(0, cut), rows.slice(cut)].map((some) => partsOf(some).batches[0]),
    ends: [cut, rows.length],
    indexes: Object.fromEntries(indexes),
    row: null,
  };
}

const Kind = eps.enum('t::Kind', { b: null, a: null, c: null });
const Mark = eps.enum('t::Mark', { None: null, Text: [eps.string], At: { x: eps.u8 } });
const MARKS = [{ tag: 'None' }, { tag: 'Text', value: 'é' }, { tag: 'At', value: { x: 1 } }];

/** Between them they have every layout, and every kind of key. */
const TABLES = {
  strings: {
    columns: { word: eps.option(eps.string), unique: eps.string },
    index: ['word', 'unique'],
    rows: range(19, (i) => ({ word: ['ant', 'émeu', null, 'bee'][i % 4], unique: `${i * 7}` })),
  },
  numbers: {
    columns: { n: eps.optional(eps.f32), big: eps.i128, on: eps.bool },
    index: ['n', 'big', 'on'],
    rows: range(5, (i) => ({ ...(i && { n: [NaN, -1, 2][i % 3] }), big: -BigInt(i), on: i > 2 })),
  },
  'checked values': {
    columns: {
      kind: Kind,
      at: eps.date,
      letter: eps.option(eps.char),
      count: eps.option(eps.option(eps.nonZero(eps.u8))),
    },
    index: ['kind', 'at'],
    rows: range(5, (i) => ({
      kind: 'abc'[i % 3],
      at: new Date(i),
      letter: i % 2 ? '✈' : null,
      count: [null, { some: null }, { some: 7 }][i % 3],
    })),
  },
  'nested values': {
    columns: {
      marks: eps.vec(Mark),
      pair: eps.option(eps.array(eps.u16, 2)),
      none: eps.vec(eps.struct('t::Empty', { unit: eps.unit })),
    },
    index: [],
    rows: range(4, (i) => ({
      marks: MARKS.slice(i % 3),
      pair: i % 2 ? [i, 300] : null,
      none: range(i, () => ({ unit: null })),
    })),
  },
  extensions: {
    columns: { any: eps.any, map: eps.map(eps.u8, eps.bool) },
    index: [],
    rows: range(3, (i) => ({ any: [i, 'a'], map: range(i, (k) => [k, true]) })),
  },
};

export function tableFiles() {
  return Object.entries(TABLES).map(([name, { columns, index, rows }]) => {
    const type = eps.table(columns, { index });
    const bytes = forgerOf(type).bytesOf(partsInPieces(type, rows));
    return { name, type, bytes, hasTrailer: true };
  });
}
