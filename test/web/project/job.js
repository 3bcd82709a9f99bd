// What a user does with the package where there is no Node. Each check is given `file`, which returns
// a fresh copy of the bytes of a file that Node wrote.
import * as eps from 'epserde';
import { reflectHash, typeHash64 } from 'epserde/fingerprint';
import * as sux from 'epserde/sux';
import { errorOf, fails, holds, same } from './expect.js';
import { Track, inferred, offsets, track } from './released.js';
import {
  Flights,
  SELECTORS,
  WRITERS,
  flights,
  nested,
  ones,
  plain,
  range,
  structures,
  texts,
  words,
} from './samples.js';

const Strings = eps.vec(eps.string);
const Numbers = eps.vec(eps.f64);

const join = (pieces) => Uint8Array.from(pieces.flatMap((piece) => [...piece]));

/** Gives at most 1000 bytes at a time. */
function readerOf(bytes) {
  let at = 0;
  return {
    read(target) {
      const piece = bytes.subarray(at, at + Math.min(1000, target.length));
      target.set(piece);
      at += piece.length;
      return piece.length;
    },
  };
}

function copyInto(buffer, offset, bytes) {
  const copy = new Uint8Array(buffer, offset, bytes.length);
  copy.set(bytes);
  return copy;
}

/** An ordinary page is not given the class SharedArrayBuffer, but can get one of them like this. */
function sharedBuffer(size) {
  const pages = Math.ceil(size / 2 ** 16);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }).buffer;
}

function checkWhole(loader, bytes, value) {
  same(loader.deserializeFull(bytes), value);
  same(eps.toFull(loader.deserializeEps(bytes)), value);
}

function checkPlain(bytes) {
  eps.verify(bytes);
  checkWhole(eps, bytes, plain);
  const view = eps.deserializeEps(bytes);
  for (const [text, length] of plain.lengths) same(view.lengths.get(text), length);
  same([view.squares.get(499), view.rows.at(1999)], [499 * 499, plain.rows[1999]]);
}

/** A type that nothing has used yet, so its code is generated now if it can be. */
export function checkNewType(name) {
  const Rows = eps.vec(eps.struct(`app::${name}`, { id: eps.u32, [name]: eps.string }));
  const rows = range(3000, (i) => ({ id: i, [name]: `row ${i}` }));
  const check = () => checkWhole(Rows, Rows.serialize(rows), rows);
  check();
  return check;
}

const CHECKS = {
  'has no Node'() {
    same([globalThis.Buffer, globalThis.process], [undefined, undefined]);
  },

  'makes and uses a new type': () => checkNewType('Late'),

  'reads the released files'(file) {
    const cases = {
      'format-2.0': [track, eps, Track],
      'format-1.1': [track, eps, Track],
      'format-1.0': [track.names[0], eps, Strings],
      inferred: [inferred, eps],
    };
    for (const [name, [value, ...loaders]] of Object.entries(cases)) {
      const bytes = file(`trailer-1-${name}`);
      eps.verify(bytes);
      for (const loader of loaders) checkWhole(loader, bytes, value);
    }
    const { names, stops } = Track.deserializeEps(file('trailer-1-format-2.0'));
    same([names.at(0).at(555), stops.get('stop 13')], ['név 555', 13]);
    const { words: dictionary, tags, raw } = eps.deserializeEps(file('trailer-1-inferred'));
    same([dictionary.k33, tags.has('11'), raw], [33, true, Uint8Array.of(114, 97, 119)]);
    same([...eps.deserializeEps(file('trailer-1-sux')).offsets], offsets);
  },

  'reads texts, maps and irregular data': (file) => checkPlain(file('plain')),

  async 'reads eps.any lazily, and keeps changes'(file) {
    const bytes = file('any');
    eps.verify(bytes);
    for (const loader of [eps, eps.any]) checkWhole(loader, bytes, nested);
    const view = eps.deserializeEps(bytes);
    same(
      [view.byName['név 299'], view.squares.get(12), view.members.has('7')],
      [[74.75, -299], 144, true],
    );
    holds(Array.isArray(view.rows) && view.rows[9] === view.rows[9], 'a part stays the same');
    holds(view.numbers.buffer === bytes.buffer, 'a typed array lies over its bytes');
    for (const part of [view.rows, view.squares])
      same((await errorOf(() => structuredClone(part))).name, 'DataCloneError');
    same(structuredClone(eps.toFull(view.rows)), nested.rows);
    same(view, nested);
    view.rows.reverse();
    view.squares.set(12, 0);
    same([view.rows[0].id, view.squares.get(12)], [1999, 0]);
    same(bytes, file('any'));
  },

  async 'reads eps.any with readOnly'(file) {
    const view = eps.deserializeEps(file('any'), { readOnly: true });
    for (const change of [
      () => view.rows.pop(),
      () => (view.rows[0].id = 1),
      () => view.squares.clear(),
    ])
      same((await errorOf(change)).name, 'TypeError');
    same(view, nested);
  },

  'reads, searches and sorts a table'(file) {
    const bytes = file('table');
    eps.verify(bytes);
    for (const loader of [eps, Flights]) checkWhole(loader, bytes, flights);
    const table = eps.deserializeEps(bytes);
    same(table.where('id', 7).toArray(), [flights.at(-7)]);
    same(
      table.where('origin', { prefix: '東' }).where('delay', { gt: 67 }).toArray(),
      flights.filter(({ origin, delay }) => origin === '東京' && delay > 67),
    );
    same(table.sortedBy('delay').select('delay').at(0), { delay: -20 });
    same(table.sortedBy('id').field('at').at(0), flights.at(-1).at);
    const batches = [...table.batches()];
    holds(batches.length > 1, 'there are several batches');
    holds(batches[0].columns.id.values.buffer === bytes.buffer, 'a column lies over its bytes');
    const [{ columns }] = table.where('origin', 'SEA').batches();
    same([columns.origin.values, columns.id.values[1]], [['SEA'], flights[6].id]);
    const type = eps.tableOf(flights);
    same(type.deserializeFull(type.serialize(flights)), flights);
    holds(eps.memSize(table) > 0.9 * bytes.length, 'a table holds its columns and indexes');
  },

  'views the bytes without a copy'(file) {
    const { buffer } = file('plain');
    holds(eps.deserializeEps(buffer).numbers.buffer === buffer, 'an ε-copy lies over its bytes');
    holds(eps.deserializeFull(buffer).numbers.buffer !== buffer, 'a full copy shares nothing');
  },

  'reads each structure of sux'(file) {
    const read = {};
    for (const [name, { constructor }] of Object.entries(structures())) {
      eps.verify(file(name));
      read[name] = eps.deserializeEps(file(name));
      holds(read[name] instanceof constructor, `the file opens as a ${name}`);
    }
    same([read.BitVec.countOnes(), read.CountBitVec.countOnes()], [3000, 3000]);
    same([[...read.BitFieldVec], [...read.EliasFano]], [ones, ones]);
    same(read.EliasFano.succ(3001), { index: 1001, value: 3003 });
    same(read.EliasFano.getMany(Uint32Array.from(ones.keys())), Float64Array.from(ones));
    same(read.Rank9.rank(3001), 1001);
    for (const kind of SELECTORS) {
      same(read[`Select${kind}`].select(2500), 7500);
      same(read[`SelectZero${kind}`].selectZero(5001), 7502);
    }
    same([[...read.RearCodedList], read.RearCodedList.indexOf(words[444])], [words, 444]);
    same([read.PartialArray.get(9), read.MappedRearCodedList.get(0)], [words[3], words.at(-1)]);
    same([[...read.PrefixSumIntList], [...read.CompIntList]], [ones, ones]);
    same(read.VFunc.getMany(ones), Float64Array.from(ones.keys()));
    same([read.VFilter.has(words[7]), read.SignedFunc.indexOf(words[444])], [true, 444]);
    same([...sux.EliasFano.type().deserializeFull(file('EliasFano'))], ones);
  },

  'writes the bytes that Node writes'(file) {
    for (const [name, write] of Object.entries(WRITERS)) same(write(), file(name), name);
  },

  'writes to a writer, and with a schema'(file) {
    const pieces = [];
    const size = Track.serializeTo({ write: (piece) => pieces.push(piece) }, track);
    same([join(pieces), size], [file('track'), file('track').length]);
    const { bytes, schema } = Track.serializeWithSchema(track);
    same(bytes, file('track'));
    const { offset } = schema.rows.find(({ field }) => field === 'ROOT.names.len');
    same(new DataView(bytes.buffer).getBigUint64(offset, true), 301n);
  },

  async 'reads from a reader, and closes'(file) {
    const bytes = file('track');
    for (const call of ['readMem', 'readMmap']) {
      const held = Track[call](readerOf(bytes), bytes.length);
      same([held.backend, eps.toFull(held.uncase())], ['memory', track]);
      held.close();
      await fails(() => held.uncase(), 'CLOSED');
    }
    const stored = Numbers.serialize(plain.numbers);
    const held = Numbers.readMem(readerOf(stored), stored.length);
    const view = held.uncase();
    same(view, plain.numbers);
    held.close({ detach: true });
    same(view.length, 0);
  },

  'finds the header and the type'(file) {
    const { major, typeHash, typeName } = eps.readHeader(file('track'));
    same([major, typeHash, typeName], [2, Track.typeHash, Track.typeName]);
    same(eps.readHeader(file('track-format-1').buffer).major, 1);
    same(eps.typeOf(file('track-trailer')).serialize(track), file('track'));
  },

  async 'verifies while timers run, and stops at a signal'(file) {
    const bytes = file('plain');
    const heard = [];
    await eps.verifyAsync(bytes, { onProgress: (done, total) => heard.push([done, total]) });
    holds(heard.length > 1 && heard.at(-1)[0] === heard.at(-1)[1], 'the progress reaches its end');
    await eps.verifyAsync(file('track'), { type: Track, acceptStructureOnly: true });

    const long = eps.serialize(new Uint8Array(2 ** 22));
    // The library lets timers run once in a frame, so a whole frame passes first.
    await new Promise((resolve) => setTimeout(resolve, 20));
    const controller = new AbortController();
    setTimeout(() => controller.abort('enough'), 0);
    same(await errorOf(() => eps.verifyAsync(long, { signal: controller.signal })), 'enough');
  },

  'measures memory'(file) {
    const near = (value, bytes) => {
      const size = eps.memSize(value);
      holds(size >= bytes && size < bytes + 2000, `${size} is a little over ${bytes}`);
    };
    const { numbers } = plain;
    near({ once: numbers, again: numbers }, 40_000);
    near(new Map([[1, new Set([new ArrayBuffer(9000)])]]), 9000);
    near(eps.deserializeEps(Numbers.serialize(numbers)), 40_000);
    const [view, copy] = [eps.deserializeEps, eps.deserializeFull].map((read) =>
      eps.memDbg(read(file('plain')).rows),
    );
    holds(view.bytes > 0 && copy.bytes > 2000 * 32, 'rows take memory');
  },

  'gives the fingerprints that the Rust crates give'() {
    const Message = eps.enum('app::Message', {
      LaunchMissiles: { destination: eps.string },
      CancelMissiles: null,
    });
    same(typeHash64(Message), 11652809455620829461n);
    same(
      Array.from(reflectHash(Message), (byte) => byte.toString(16).padStart(2, '0')).join(''),
      'e8d0f11ee39cdbf254f3e3c544a9fa7b5ef2656b7ce6bdbd94692cf621e9517e',
    );
  },

  async 'refuses invalid UTF-8'() {
    // A stray byte, an overlong form, a surrogate, too high a code point, and a cut sequence.
    const faults = [
      [0xff],
      [0xc0, 0x80],
      [0xed, 0xa0, 0x80],
      [0xf4, 0x90, 0x80, 0x80],
      [0xe2, 0x82],
    ];
    for (const length of [4, 30, 300, 2 ** 20 + 1]) {
      const text = 'x'.repeat(length);
      await fails(() => Strings.serialize([`${text}\ud800`]), 'INVALID_VALUE');
      for (const fault of faults) {
        const bytes = Strings.serialize([text]);
        bytes.set(fault, bytes.length - fault.length);
        await fails(() => Strings.deserializeFull(bytes), 'INVALID_DATA', /UTF-8/);
        await fails(() => Strings.deserializeEps(bytes).at(0), 'INVALID_DATA', /UTF-8/);
        const options = { type: Strings, acceptStructureOnly: true };
        await fails(() => eps.verify(bytes, options), 'INVALID_DATA', /UTF-8/);
      }
    }
  },

  async 'refuses damage and mistakes'(file) {
    const bytes = file('plain');
    bytes[eps.deserializeEps(bytes).numbers.byteOffset + 800] ^= 1;
    await fails(() => eps.verify(bytes), 'CHECKSUM', /numbers/);
    await fails(() => eps.verifyAsync(bytes), 'CHECKSUM', /numbers/);
    await fails(() => Track.deserializeFull(file('track').subarray(0, 5000)), 'TRUNCATED');
    await fails(() => eps.deserializeEps(file('plain').subarray(0, 5000)), 'TRUNCATED');
    await fails(() => Strings.deserializeEps(file('track-trailer')), 'TYPE_HASH', /Track/);
    const page = new TextEncoder().encode('<!doctype html><title>Not found</title>'.repeat(9));
    await fails(() => eps.deserializeEps(page), 'INVALID_MAGIC');
    await fails(() => eps.deserializeEps(new Response('')), 'INVALID_VALUE', /arrayBuffer/);
  },

  ...Object.fromEntries(
    Object.entries({
      misaligned: (bytes) => copyInto(new ArrayBuffer(bytes.length + 9), 3, bytes),
      shared: (bytes) => copyInto(sharedBuffer(bytes.length), 0, bytes),
      resizable: (bytes) =>
        copyInto(new ArrayBuffer(bytes.length, { maxByteLength: 2 * bytes.length }), 0, bytes),
    }).map(([kind, place]) => [
      `takes a ${kind} buffer`,
      (file) => {
        checkPlain(place(file('plain')));
        checkWhole(eps, place(file('any')), nested);
        checkWhole(Track, place(file('track-format-1')), track);
        checkWhole(Strings, place(Strings.serialize(texts)), texts);
        same([...eps.deserializeEps(place(file('RearCodedList')))], words);
        const bytes = file('track');
        same(eps.serialize(place(bytes)), eps.serialize(bytes));
      },
    ]),
  ),

  async 'names the cure for each call on a path'() {
    const cures = [
      [/fetch.* deserializeEps/, eps, ['mmap']],
      [/fetch.* deserializeEps/, Track, ['mmap', 'loadMem', 'loadMemAsync', 'loadMmap']],
      [/fetch.* deserializeFull/, eps, ['loadFull']],
      [/fetch.* deserializeFull/, Track, ['loadFull', 'loadFullAsync']],
      [/fetch.* in place of the path/, eps, ['verify', 'verifyAsync', 'typeOf', 'readHeader']],
      [/use serialize\(value\)/, eps, ['store', 'storeAsync'], track],
      [/use serialize\(value\).*trailer: true/, Track, ['store', 'storeAsync'], track],
    ];
    for (const path of ['run.eps', new URL('https://app.example/run.eps')]) {
      for (const [cure, owner, calls, ...rest] of cures)
        for (const call of calls) await fails(() => owner[call](path, ...rest), 'NO_FILES', cure);
    }
    await fails(() => Track.readMem(3, 100), 'NO_FILES', /read\(bytes\)/);
  },
};

/** The outcome of each check, which is `ok` or an error's stack. */
export async function runJob(fetchFile, moreChecks = {}) {
  const released = ['format-1.0', 'format-1.1', 'format-2.0', 'inferred', 'sux'];
  const files = new Map();
  for (const name of [...Object.keys(WRITERS), ...released.map((each) => `trailer-1-${each}`)])
    files.set(name, new Uint8Array(await (await fetchFile(`${name}.eps`)).arrayBuffer()));

  const outcomes = {};
  for (const [title, check] of Object.entries({ ...CHECKS, ...moreChecks })) {
    try {
      await check((name) => files.get(name).slice());
      outcomes[title] = 'ok';
    } catch (error) {
      outcomes[title] = error.stack;
    }
  }
  return outcomes;
}
