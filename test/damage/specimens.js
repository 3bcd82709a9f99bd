// Small sound files of every kind, to be damaged.
import fs from 'node:fs';
import path from 'node:path';
import * as eps from 'epserde';
import { cases } from '../conformance/cases/index.js';
import { FILES_URL } from '../conformance/dialects/files.js';
import { cases as oldCases } from '../conformance/dialects/fixed-cases.js';
import { dictionary, range } from '../schemaless/values.js';
import { makeSamples } from '../sux/samples.js';
import { tableFiles } from './table-specimens.js';

/**
 * @typedef {object} Specimen
 * @property {string} name
 * @property {object} type
 * @property {Buffer} bytes
 * @property {boolean} hasTrailer
 * @property {((structure: object) => unknown)[]} [queries] What a sux structure answers.
 */

/** Longer files among those of other tests only repeat their items. */
const MAX_BORROWED_BYTES = 1200;

const inTests = (name) => new URL(`../${name}`, import.meta.url);
const isShort = ({ bytes }) => bytes.length <= MAX_BORROWED_BYTES;

function stored(name, type, value, format) {
  const bytes = Buffer.from(type.serialize(value, { trailer: true, format }));
  return { name, type, bytes, hasTrailer: true };
}

function rustFiles() {
  return Object.entries(cases).map(([name, { type }]) => {
    const bytes = fs.readFileSync(inTests(`conformance/files/epserde-0.13/${name}.eps`));
    return { name, type, bytes, hasTrailer: false };
  });
}

function oldRustFiles() {
  return Object.entries(JSON.parse(fs.readFileSync(FILES_URL, 'utf8'))).flatMap(([name, files]) =>
    Object.entries(files).map(([releases, base64]) => ({
      name: `${name} of epserde ${releases.split(' ')[0]}`,
      type: oldCases[name].type,
      bytes: Buffer.from(base64, 'base64'),
      hasTrailer: false,
    })),
  );
}

function suxFiles() {
  const ours = Object.entries(makeSamples()).map(([name, { type, structure, format, queries }]) => {
    const bytes = Buffer.from(type.serialize(structure, { format }));
    return { name, type, bytes, hasTrailer: false, queries };
  });
  const rusts = fs.readdirSync(inTests('conformance/sux/files')).map((release) => {
    const file = inTests(`conformance/sux/files/${release}/ef-seq-dict.small.eps`);
    const bytes = fs.readFileSync(file);
    return { name: `EliasFano of ${release}`, type: eps.typeOf(file), bytes, hasTrailer: false };
  });
  return [...ours.filter(isShort), ...rusts];
}

function typedFiles() {
  const Point = eps.struct('geo::Point', { x: eps.f32, ok: eps.bool }, { zeroCopy: true });
  const Kind = eps.enum('geo::Kind', { Walk: null, Ride: [eps.u64], Fly: { type: eps.char } });
  const Track = eps.struct('geo::Track', {
    points: eps.vec(Point),
    kinds: eps.vec(Kind),
    name: eps.option(eps.string),
  });
  const track = {
    points: [{ x: 1, ok: true }],
    kinds: [{ tag: 'Walk' }, { tag: 'Ride', value: 7n }, { tag: 'Fly', value: { type: '✈' } }],
    name: 'név',
  };
  const Indexed = eps.struct('t::Indexed', { rows: eps.vec(eps.vec(eps.string)), last: eps.u32 });
  const rows = [['a'], range(12, (i) => `${i}`.padEnd(340, 'x')), ...range(9, (i) => [`${i}`])];
  const pairs = (size, keyAt) => range(size, (i) => [keyAt(i), i]);
  return [
    ...['0.13', '0.12', '0.4'].map((format) =>
      stored(`a track for ${format}`, Track, track, format),
    ),
    stored('strings for 0.2', eps.vec(eps.string), ['a', 'é'], '0.2'),
    stored('indexed vectors', Indexed, { rows, last: 7 }),
    stored('a small map', eps.map(eps.string, eps.u8), pairs(3, String)),
    stored('a hashed map', eps.map(eps.string, eps.u8), pairs(10, String)),
    stored('a map from integers', eps.map(eps.i64, eps.u8), pairs(10, BigInt)),
  ];
}

function schemalessFiles(folder) {
  const { EliasFano } = makeSamples();
  const values = {
    records: range(3, (i) => ({
      id: i,
      'odd key': i ? null : 'a',
      ...(i && { pair: ['b', 0.5] }),
    })),
    classes: { when: new Date(1e12), big: [2n ** 63n], raw: Buffer.from('raw'), none: [[], []] },
    dates: [new Date(0), new Date(1e12)],
    'a set': new Set(range(10, String)),
    'a dictionary': dictionary(40, Number),
    'a structure in an object': { offsets: EliasFano.structure },
    'irregular leaves': [
      ...[null, true, false, 5, -70, 0.5, 'a', 'é'.repeat(70), '\ud800', -(2n ** 70n), new Date(5)],
      ...[Float64Array.of(1), Buffer.from('b'), new Map([[1, {}]]), new Set([[]]), [[[{ a: [] }]]]],
      ...[range(40, Number), dictionary(20, Boolean)],
    ],
    'an irregular table': [...range(17, Boolean), '', dictionary(70, (i) => (i % 9 ? i : 'é'))],
  };
  const file = path.join(folder, 'specimen.eps');
  return Object.entries(values).map(([name, value]) => {
    eps.store(file, value, { sync: false });
    return { name, type: eps.typeOf(file), bytes: fs.readFileSync(file), hasTrailer: true };
  });
}

/** Between them they have every kind of node, in parts that are read at once and lazily. */
export function anyValues() {
  const pairs = (size) => range(size, (i) => [[i, `k${i}`, BigInt(i), [i]][i % 4], i]);
  return {
    leaves: [
      ...[undefined, null, true, false, '', [], {}, 5, -0.25, Math.PI, 'a', 'é'.repeat(70)],
      ...['\ud800', -(2n ** 70n), new Date(5), Float64Array.of(1), new ArrayBuffer(2)],
    ],
    records: range(6, (i) => ({ id: i, kind: i % 2 ? 'odd' : 'even', ...(i && { at: [i, 0.5] }) })),
    numbers: [[1, 300], [1e-7], [Math.E, -0], range(3, (i) => [i, 7e4]), [[NaN]], 'end'],
    'a branch': range(258, (i) => (i < 256 ? i % 9 : 'twice')),
    collections: [new Map(pairs(3)), new Map(pairs(10)), new Set([NaN, ...range(9, String)])],
    'a dictionary': dictionary(257, (i) => i % 2),
  };
}

function anyFiles() {
  const Holder = eps.struct('t::Holder', { items: eps.vec(eps.any), last: eps.u8 });
  return [
    ...Object.entries(anyValues()).map(([name, value]) => stored(name, eps.any, value)),
    stored('fields', Holder, { items: ['a', { b: [1] }], last: 7 }),
  ];
}

/** By group. It writes a file in `folder`. */
export function makeSpecimens(folder) {
  return {
    'format 2.0': rustFiles().filter(isShort),
    'format 1.x': oldRustFiles(),
    sux: suxFiles(),
    'typed, with a trailer': typedFiles(),
    'schema-less': schemalessFiles(folder),
    'eps.any': anyFiles(),
    tables: tableFiles(),
  };
}

/** A file with a trailer that describes it, for each kind of type. */
export function describedSpecimens() {
  return Object.entries(cases)
    .map(([name, { type, value }]) => stored(name, type, value))
    .filter(isShort);
}
