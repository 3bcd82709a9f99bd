// Small files that would expand into hours or gigabytes, each with the refusal that it must meet,
// and files at a limit, which must be read.
import * as eps from 'epserde';
import { range } from '../schemaless/values.js';
import { bytesOf, fileOf, headerOf, text, u32, u64 } from '../support/bytes.js';
import { splitFile } from '../support/trailer.js';
import { seal } from './forge.js';

const NO_HASH = '00'.repeat(32);
const U8 = { kind: 'scalar', name: 'u8' };
const LONG_NAME = 'N'.repeat(1000);

const PARTS = /more parts than the limit/;
const CHARACTERS = /names in the type.* pass the limit/;
const EMPTY = /zero-sized values.* limit/;
const UNKNOWN = /no sound trailer to describe it/;
const OVERLAP = /index does not fit|items cannot fit|bytes are needed/;

const nest = (depth, inner, wrap) => range(depth, Number).reduce(wrap, inner);
const repeat = (count, bytes) => Buffer.alloc(count * bytes.length, bytes);
const struct = (name, members, more) => ({ kind: 'struct', name, members, ...more });

function named(typeName) {
  return headerOf({ typeHash: NO_HASH, alignHash: NO_HASH, typeName });
}

function describedAs(json, refusal) {
  return { bytes: seal(named('t::T'), { TYPE: Buffer.from(json) }), refusal };
}

function withRows(rows, refusal) {
  return describedAs(JSON.stringify(rows), refusal);
}

/** Rows after a `u8`, each made from the position of the one before. */
function chain(count, rowAfter) {
  return [U8, ...range(count, rowAfter)];
}

/** The description of a type that may have no value to store. */
function describe(type) {
  const rows = JSON.parse(splitFile(eps.vec(type).serialize([], { trailer: true })).sections.TYPE);
  return Buffer.from(JSON.stringify(rows.slice(0, -1)));
}

function withBody(type, body, refusal, sections = {}) {
  const bytes = seal(fileOf(type, body), { TYPE: describe(type), ...sections });
  return { bytes, specimen: { type }, refusal };
}

/** An index whose lists each have one sample. An entry is a start, an end and a height. */
function indexOf(entries) {
  const rows = entries.map(([start, end, height]) =>
    bytesOf(u64(start), u64(end), u64(0), u32(height), '1e 04 0000'),
  );
  return bytesOf(u64(entries.length), Buffer.concat(rows), u32(0));
}

function irregular(value) {
  const Dynamic = eps.struct('eps::Dynamic', { bytes: eps.vec(eps.u8) });
  const rows = JSON.parse(describe(Dynamic));
  rows.push({ kind: 'transform', role: 'dynamic', item: rows.length - 1 });
  const TYPE = Buffer.from(JSON.stringify(rows));
  return seal(fileOf(Dynamic, u64(value.length), value), { TYPE });
}

function sized(tag, ...parts) {
  const rest = bytesOf(...parts);
  return bytesOf(tag, u32(rest.length), rest);
}

const TYPES = {
  'ranges of ranges in a name': () => ({
    bytes: named(nest(100, 'u8', (inner) => `core::ops::range::Range<${inner}>`)),
    refusal: UNKNOWN,
  }),
  'a name with a megabyte of members': () => ({
    bytes: named(`PhantomData<(${'u8,'.repeat(340_000)}i8)>`),
    refusal: UNKNOWN,
  }),
  'a name of nested sux types': () => ({
    bytes: named(nest(20_000, 'u8', (inner) => `sux::rank_sel::rank9::Rank9<${inner}>`)),
    refusal: /Rank9 in another version or with other arguments, which is unsupported/,
  }),
  'ranges of ranges': () =>
    withRows(
      chain(100, (item) => ({ kind: 'range', name: 'Range', item })),
      CHARACTERS,
    ),
  'bounds of bounds': () =>
    withRows(
      chain(100, (at) => ({ kind: 'standardEnum', name: 'Bound', args: [at] })),
      CHARACTERS,
    ),
  'structs that each hold the last twice': () =>
    withRows(
      chain(100, (at) => struct('t::S', [at, at])),
      PARTS,
    ),
  'long names, shared': () =>
    withRows(
      chain(15, (at) => struct(`${LONG_NAME}::${LONG_NAME}`, [at, at])),
      CHARACTERS,
    ),
  'a long name in many arguments': () =>
    withRows(
      chain(120, (at) => struct(`${LONG_NAME}::S`, [], { generics: at < 9 ? [at, at] : [at] })),
      CHARACTERS,
    ),
  'a long key, shared': () => {
    const field = ['a', 0, { key: 'k'.repeat(2 ** 20) }];
    const rows = [U8, { kind: 'struct', name: 't::K', fields: [field] }];
    return withRows([...rows, struct('t::S', Array(1000).fill(1))], CHARACTERS);
  },
  'a long path': () => withRows([struct(`${'a::'.repeat(2 ** 20)}S`, [])], /limit of 4096/),
  'a long identifier': () => withRows([struct('a'.repeat(1025), [])], /limit of 1024/),
  'many generic arguments': () =>
    withRows([U8, struct('t::S', [], { generics: Array(50_000).fill(0) })], /limit of 64/),
  'many large rows that nothing uses': () => {
    const large = chain(15, (at) => struct('t::S', [at, at], { zeroCopy: true }));
    const packed = struct('sux::P', [15], { zeroCopy: true, packed: true });
    return withRows([...large, ...Array(40_000).fill(packed)], PARTS);
  },
  'deep vectors': () =>
    withRows(
      chain(1000, (item) => ({ kind: 'vec', item })),
      /128 levels/,
    ),
  'deep JSON': () => describedAs('['.repeat(2 ** 21) + ']'.repeat(2 ** 21), PARTS),
  'wide JSON': () => describedAs(`[${'{},'.repeat(1_390_000)}{}]`, PARTS),
  'a description past its limit': () => describedAs(' '.repeat(2 ** 22 + 1), /limit of 4194304/),
};

function hugeArrays(item) {
  return nest(25, item, (inner) => eps.array(inner, 2 ** 52));
}

const VALUES = {
  'zero-sized items on the credit of missing bytes': () => {
    const Debtor = eps.struct('t::S', [eps.array(eps.unit, 9e7), eps.array(eps.u8, 1e7)]);
    return withBody(eps.vec(eps.option(Debtor)), bytesOf(u64(1), '01'), EMPTY);
  },
  'a count of zero-sized items that overflows': () => {
    const type = eps.struct('t::S', [eps.vec(hugeArrays(eps.unit)), eps.vec(eps.unit)]);
    return withBody(type, bytesOf(u64(0), u64(9e7)), EMPTY);
  },
  'a million empty typed arrays': () =>
    withBody(eps.vec(eps.array(eps.u8, 0)), u64(2 ** 20), EMPTY),
  'a hundred structs around each byte': () => {
    const type = eps.vec(nest(100, eps.u8, (inner) => eps.struct('t::S', { inner })));
    return withBody(type, bytesOf(u64(50_000), Buffer.alloc(50_000)), EMPTY);
  },
  'vectors of zero-sized items that an index hides': () => {
    const type = eps.vec(eps.vec(eps.unit));
    const start = headerOf(type).length + 8;
    const INDX = indexOf([[start, start + 8000, 1]]);
    return withBody(type, bytesOf(u64(1000), repeat(1000, u64(2 ** 20))), EMPTY, { INDX });
  },
  'lists that an index makes overlap': () => {
    // Every word is the length of a list at any level, and each list is said to end at once.
    const [depth, words] = [40, 400];
    const type = nest(depth, eps.vec(eps.u8), (inner) => eps.vec(inner));
    const first = headerOf(type).length + 8;
    const entries = range(words - 9, (word) =>
      range(depth, (level) => {
        const start = first + 8 * word;
        return [start, word === 0 ? first + 8 * words - 8 : start + 64, depth - level];
      }),
    );
    return withBody(type, repeat(words, u64(8)), OVERLAP, { INDX: indexOf(entries.flat()) });
  },
  'an index whose samples all lead to the first item': () => {
    const depth = 40;
    const type = nest(depth, eps.vec(eps.u8), (inner) => eps.vec(inner));
    const first = headerOf(type).length + 8;
    // Each list holds the next and two empty ones, and has a sample for each item.
    const entries = range(depth, (level) =>
      bytesOf(
        u64(first + 8 * level),
        u64(first + 24 * depth - 16 * level),
        u64(0),
        u32(depth - level),
        '00 04 0000',
      ),
    );
    const INDX = bytesOf(u64(depth), ...entries, Buffer.alloc(12));
    const body = bytesOf(repeat(depth, u64(3)), Buffer.alloc(8 + 16 * depth));
    return { ...withBody(type, body, undefined, { INDX }), isSound: false };
  },
  'irregular arrays whose samples lead back to their first item': () => {
    const value = nest(60, bytesOf('c0'), (inner) =>
      sized('ca', [17], inner, Buffer.alloc(16, 0xc0), u32(6), u32(6)),
    );
    // A full copy reads no sample, and so gives a value.
    return { bytes: irregular(value), isSound: false };
  },
  'irregular objects whose samples lead back to their first key': () => {
    const others = bytesOf(...range(16, (i) => [1, 0x62 + i, 0xc0]));
    const value = nest(60, bytesOf('c0'), (inner) =>
      sized('cb', [17], '0161', inner, others, u32(6), u32(6)),
    );
    return { bytes: irregular(value), isSound: false };
  },
  'a generic argument that has a role': () => {
    const type = eps.struct('t::S', [], { generics: [eps.f64] });
    const rows = [
      { kind: 'scalar', name: 'f64' },
      { kind: 'transform', role: 'date', item: 0 },
      struct('t::S', [], { generics: [1] }),
    ];
    const TYPE = Buffer.from(JSON.stringify(rows));
    return { ...withBody(type, bytesOf(), undefined, { TYPE }), isSound: true };
  },
  'an irregular array that holds itself': () => ({
    bytes: irregular(sized('ca', [17], Buffer.alloc(17, 0xc0), u32(6), u32(0))),
    isSound: false,
  }),
};

export const AT_THE_LIMITS = {
  'the most empty structs': () => withBody(eps.vec(eps.struct('t::E', {})), u64(2 ** 20)),
  'the deepest vectors': () => {
    const type = nest(126, eps.string, (inner) => eps.vec(inner));
    return withBody(type, bytesOf(repeat(126, u64(1)), text('a')));
  },
  'nearly the most parts, shared': () => {
    const type = nest(15, eps.u8, (inner) => eps.struct('t::S', [inner, inner]));
    return withBody(type, Buffer.alloc(2 ** 15));
  },
  'thousands of distinct structs': () => {
    const parts = range(5000, (i) => eps.struct(`t::S${i}`, [eps.u8]));
    return withBody(eps.struct('t::All', parts), Buffer.alloc(parts.length));
  },
  'irregular arrays deeper than calls can go': () => {
    const depth = 20_000;
    const heads = range(depth, (i) => bytesOf('ca', u32(6 * (depth - i) - 4), [1]));
    return { bytes: irregular(Buffer.concat([...heads, bytesOf('c0')])) };
  },
};

export const BOMBS = { ...TYPES, ...VALUES };
