// Small tables that claim to be huge, and indexes that lie with every checksum right.
import * as eps from 'epserde';
import { range } from '../table/support.js';
import { forgerOf, partsInPieces } from './table-specimens.js';

const BATCHES = /batches do not fit/;
const COLUMN = /column do not fit/;

const FULL_BATCH = 2 ** 16;
const HUGE = 2 ** 32 - 1;

const integers = (value) => ({ tag: `U${8 * value.BYTES_PER_ELEMENT}`, value });
const NO_CODES = integers(new Uint8Array());

/** `Lengths` that are true. */
function lengthsOf(each) {
  const sums = new Uint32Array(Math.ceil(each.length / 16) + 1);
  each.forEach((length, i) => (sums[(i >> 4) + 1] += length));
  sums.forEach((sum, i) => (sums[i] = sum + (sums[i - 1] ?? 0)));
  return { each: integers(Uint32Array.from(each)), sums };
}

/** A table of one column, whose batches are given as they are stored. */
function stored(column, batches, ends, facts) {
  const type = eps.table({ a: column });
  const parts = { batches: batches.map((a) => ({ a })), ends, indexes: {}, row: null };
  return { bytes: forgerOf(type).bytesOf(parts), specimen: { type }, ...facts };
}

const refused = (refusal) => ({ refusal, isSound: false });

function hugeList(item, items) {
  return stored(eps.vec(item), [{ lengths: lengthsOf([HUGE]), items }], [1], refused(COLUMN));
}

const nestedEmpty = (depth, inner) =>
  range(depth, Number).reduce((part, i) => eps.struct(`t::E${i}`, [part, part]), inner);
const nestedColumns = (depth, inner) => range(depth, Number).reduce((part) => [part, part], inner);

/** Every value is the one long string of a dictionary, which has too many others to be worth decoding. */
function oneLongWord(count, bytes) {
  return {
    codes: integers(new Uint8Array(count)),
    lengths: lengthsOf([bytes, ...Array(8 * count).fill(0)]),
    text: Buffer.alloc(bytes, 'a'),
  };
}

const SIZES = {
  'a table of billions of rows and no values': () => {
    const ends = range(FULL_BATCH - 1, (i) => (i + 1) * FULL_BATCH);
    return stored(eps.unit, Array(ends.length).fill([]), ends, refused(/column do not|limit/));
  },
  'a batch of billions of rows': () => stored(eps.u8, [[1]], [HUGE], refused(BATCHES)),
  'batches that go backwards': () =>
    stored(eps.u8, [[1, 2], [], [3]], [2, 1, 3], { isSound: false }),
  'a list of billions of units': () => hugeList(eps.unit, []),
  'a list of billions of nested empty structs': () =>
    hugeList(nestedEmpty(6, eps.struct('t::E', {})), nestedColumns(6, [])),
  'a list of billions of options': () => hugeList(eps.option(eps.bool), { valid: [], values: [] }),
  'a list of billions of strings': () =>
    hugeList(eps.string, { codes: NO_CODES, lengths: lengthsOf([]), text: [] }),
  'rows that share one list': () => {
    const items = 2 ** 20;
    // Every other sum starts again, so that each value alone lies within the items.
    const each = Uint32Array.from(range(FULL_BATCH, (i) => (i % 32 === 0 ? items : 0)));
    const sums = Uint32Array.from(range(FULL_BATCH / 16 + 1, (i) => (i % 2) * items));
    const lengths = { each: integers(each), sums: sums.fill(items, -1) };
    const batch = { lengths, items: new Uint8Array(items / 8) };
    return stored(eps.vec(eps.bool), [batch], [FULL_BATCH], refused(COLUMN));
  },
  'rows that share one payload': () => {
    const zeros = new Uint8Array(1000);
    const v1 = { lengths: lengthsOf([2 ** 20]), items: new Uint8Array(2 ** 17) };
    const batch = { tags: integers(zeros.map(() => 1)), positions: integers(zeros), v1 };
    return stored(eps.option(eps.vec(eps.bool)), [batch], [zeros.length], refused(COLUMN));
  },
};

/** They are sound, and their values are huge only as text. A full copy must share the string. */
export const SHARED_STRINGS = {
  'in a list': () => {
    const batch = { lengths: lengthsOf([5000, 1]), items: oneLongWord(5001, 2 ** 18) };
    return stored(eps.vec(eps.string), [batch], [2]);
  },
  'in the payloads of an enum': () => {
    const count = 5000;
    const batch = {
      tags: integers(new Uint8Array(count)),
      positions: integers(Uint16Array.from(range(count, Number))),
      v0: oneLongWord(count, 2 ** 18),
    };
    return stored(eps.enum('t::Text', { Text: [eps.string] }), [batch], [count]);
  },
  'in a column': () => stored(eps.string, [oneLongWord(5000, 2 ** 18)], [5000]),
};

const INDEX_LIES = {
  'two rows are swapped': ({ rows }) => rows.set([rows.at(-2), rows[0]], 0),
  'a row is there twice': ({ rows }) => rows.copyWithin(1, 0, 1),
  'every row is the first': ({ rows }) => rows.fill(0),
  'a row is beyond the table': ({ rows }) => rows.fill(HUGE, -1),
  'rows are missing': (index) => (index.rows = index.rows.slice(1)),
  'all the rows are null': (index) => (index.nulls = index.rows.length),
  'billions of rows are null': (index) => (index.nulls = HUGE),
  'a key has billions of rows': ({ pages }) => pages[1].starts.fill(HUGE, -1),
  'the starts go backwards': ({ pages }) => (pages[1].starts = pages[1].starts.toReversed()),
  'the pages are swapped': (index) => (index.pages = index.pages.toReversed()),
  'a page is there twice': ({ pages }) => (pages[1] = pages[0]),
  'a page is missing': ({ pages }) => pages.pop(),
  'the fences are the keys of a page': (index) => (index.fences = index.pages[1].keys),
};

function withIndexLie(column, keys, lie) {
  const type = eps.table({ a: eps.option(column) }, { index: ['a'] });
  const parts = partsInPieces(
    type,
    range(9, (i) => ({ a: keys[i % 4] ?? null })),
  );
  lie(parts.indexes.a);
  return { bytes: forgerOf(type).bytesOf(parts), specimen: { type }, isSound: false };
}

export const TABLE_BOMBS = {
  ...SIZES,
  'a dictionary with a damaged string that no row has': () => {
    const batch = { ...oneLongWord(2, 1), lengths: lengthsOf([1, 1, ...Array(40).fill(0)]) };
    return stored(eps.string, [{ ...batch, text: [0x61, 0xff] }], [2], { isSound: false });
  },
  ...Object.fromEntries(
    Object.entries(INDEX_LIES).flatMap(([title, lie]) => [
      [`in an index of numbers, ${title}`, () => withIndexLie(eps.i16, [5, -1, 9], lie)],
      [`in an index of strings, ${title}`, () => withIndexLie(eps.string, ['b', '', 'é'], lie)],
    ]),
  ),
};
