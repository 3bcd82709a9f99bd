// Values of eps.any that are built by hand, to expand into hours or gigabytes, or to slip past verify.
import * as eps from 'epserde';
import { range } from '../schemaless/values.js';
import { bytesOf, fileOf, pad, u64 } from '../support/bytes.js';
import { splitFile } from '../support/trailer.js';
import { seal } from './forge.js';

const [ARRAY, OBJECT, BRANCH, DICTIONARY, SET] = [0x80, 0x88, 0x90, 0x98, 0x9a];
const [STRING, BINARY, FLOATS, INTEGERS] = [0xa0, 0xa5, 0xb0, 0xc0];
const NULL = 0x23;
const FLOAT16_ARRAY = 12;

const BROKEN = /eps.any value is broken/;

const shared = (number) => 4 * number + 1;

function varint(value) {
  return value < 128 ? [value] : [...varint(Math.floor(value / 128)), (value % 128) | 128];
}

/** A file whose body is the bytes of an encoded value. */
function anyFile(encoded) {
  const zeros = 7 - (encoded.length % 8);
  const words = bytesOf(encoded, Buffer.alloc(zeros), [zeros]);
  const { TYPE } = splitFile(eps.any.serialize(null, { trailer: true })).sections;
  return seal(fileOf(eps.any, u64(words.length / 8), pad(8), words), { TYPE });
}

/** Each method appends a node, and gives `{ end }`. A part is that, or else a word. */
class Nodes {
  #pieces = [];
  size = 0;

  add(...parts) {
    const piece = bytesOf(...parts);
    this.#pieces.push(piece);
    return { end: (this.size += piece.length) };
  }

  string(length) {
    return this.add(Buffer.alloc(length, 'x'), varint(length), [STRING]);
  }

  slots(tag, parts, extent = parts.length) {
    const words = parts.map((part) => (part.end === undefined ? part : 4 * (this.size - part.end)));
    return this.add(Uint32Array.from(words).buffer, varint(extent), [tag + 3]);
  }

  /** A list of any length, whose pages are `page(count, first)`. */
  list(count, page, first = 0) {
    if (count <= 256) return page(count, first);
    const step = count > 65_536 ? 65_536 : 256;
    const parts = range(Math.ceil(count / step), (i) =>
      this.list(Math.min(step, count - i * step), page, first + i * step),
    );
    return this.slots(BRANCH, parts, count);
  }

  words(count, wordAt) {
    const page = (length, first) =>
      this.slots(
        ARRAY,
        range(length, (i) => wordAt(first + i)),
      );
    return this.list(count, page);
  }

  file(value, { strings = [], keyLists = [] }) {
    const tables = [strings, keyLists].map((nodes) =>
      this.list(nodes.length, (count, first) => {
        const ends = Float64Array.from(nodes.slice(first, first + count), ({ end }) => end);
        return this.add(ends.buffer, varint(count), [FLOATS]);
      }),
    );
    this.slots(ARRAY, [value, ...tables]);
    return anyFile(Buffer.concat(this.#pieces));
  }
}

/** `build` gives the value, and may add to the tables. */
function forged(facts, build) {
  return () => {
    const [nodes, tables] = [new Nodes(), { strings: [], keyLists: [] }];
    const bytes = nodes.file(build(nodes, tables), tables);
    return { bytes, specimen: { type: eps.any }, isSound: false, ...facts };
  };
}

const nest = (depth, inner, wrap) => range(depth, Number).reduce(wrap, inner);

/** A sound file whose bytes `edit` then changes. */
function edited(value, edit) {
  return () => {
    const { bare, sections } = splitFile(eps.any.serialize(value, { trailer: true }));
    edit(bare);
    const bytes = seal(bare, { TYPE: sections.TYPE });
    return { bytes, specimen: { type: eps.any }, isSound: false };
  };
}

export const ANY_BOMBS = {
  'eps.any: arrays that each hold the last twice': forged({ refusal: BROKEN }, (nodes) =>
    nest(100, nodes.string(1), (inner) => nodes.slots(ARRAY, [inner, inner])),
  ),
  'eps.any: a part used again after a pointer that leads back': forged(
    { refusal: BROKEN },
    (nodes) => {
      const first = nodes.string(1);
      return nest(100, nodes.string(1), (inner) => nodes.slots(ARRAY, [inner, first, inner]));
    },
  ),
  'eps.any: objects that each hold the last twice': forged(
    { refusal: BROKEN },
    (nodes, { keyLists }) => {
      keyLists.push(nodes.slots(ARRAY, [nodes.string(1), nodes.string(2)]));
      return nest(100, nodes.string(1), (inner) => nodes.slots(OBJECT, [inner, inner], 0));
    },
  ),
  'eps.any: branches whose pages are all one': forged({ refusal: BROKEN }, (nodes) =>
    nest(20, nodes.string(70_000), (inner) => {
      const page = nodes.slots(ARRAY, [inner, ...Array(255).fill(NULL)]);
      return nodes.slots(BRANCH, Array(256).fill(page), 65_536);
    }),
  ),
  'eps.any: a pointer to before the start': forged({ refusal: BROKEN }, (nodes) =>
    nodes.slots(ARRAY, [{ end: -1000 }]),
  ),
  'eps.any: a pointer that would wrap around to its own node': forged(
    { refusal: BROKEN },
    (nodes) => {
      nodes.string(100);
      return nodes.slots(ARRAY, [2 ** 32 - 4 * 6]);
    },
  ),
  'eps.any: a list that claims 2^40 items': forged({ refusal: BROKEN }, (nodes) =>
    nodes.slots(BRANCH, Array(256).fill(nodes.add([1, 1, INTEGERS])), 2 ** 40),
  ),
  'eps.any: a string that claims 2^40 bytes': forged({ refusal: BROKEN }, (nodes) =>
    nodes.add(varint(2 ** 40), [STRING]),
  ),
  'eps.any: a table that claims 2^40 slots': forged({ refusal: BROKEN }, (nodes) =>
    nodes.add([0, INTEGERS, 0, 0], varint(2 ** 40), [SET]),
  ),
  'eps.any: nested lists that each claim all the bytes': forged({ refusal: BROKEN }, (nodes) =>
    nest(900, nodes.string(65_536), (inner) => {
      const page = nodes.slots(ARRAY, [inner, ...Array(255).fill(NULL)]);
      return nodes.slots(BRANCH, [page, ...Array(255).fill(NULL)], 65_536);
    }),
  ),
  'eps.any: arrays deeper than calls can go': forged({ refusal: /limit of 1000 levels/ }, (nodes) =>
    nest(20_000, NULL, (inner) => nodes.slots(ARRAY, [inner])),
  ),
  'eps.any: Sets deeper than calls can go': forged({ refusal: /limit of 1000 levels/ }, (nodes) =>
    nest(20_000, NULL, (inner) => {
      nodes.slots(ARRAY, [inner]);
      return nodes.add([0, 0, 0, SET]);
    }),
  ),
  // A read-only view forgets between parts, so only those within one part are sure to be noticed.
  'eps.any: shared strings that overlap': forged({}, (nodes, { strings }) => {
    strings.push(...Array(1000).fill(nodes.string(200_000)));
    // The short string keeps the long one out of the list's bytes, so a walk makes the list whole.
    return nodes.slots(ARRAY, [nodes.string(1), nodes.words(1000, shared)]);
  }),
  'eps.any: key lists that overlap': forged({}, (nodes, { keyLists }) => {
    keyLists.push(...Array(1000).fill(nodes.slots(ARRAY, [nodes.string(200_000)])));
    const object = (i) => nodes.slots(OBJECT, [NULL], i);
    return nodes.words(1000, object);
  }),
  'eps.any: a key list that is an object of itself': forged(
    { refusal: BROKEN },
    (nodes, { keyLists }) => {
      const object = nodes.slots(OBJECT, [NULL], 0);
      keyLists.push(nodes.slots(ARRAY, [object]));
      return object;
    },
  ),
  'eps.any: keys of a dictionary that are all one long string': forged({}, (nodes, { strings }) => {
    strings.push(nodes.string(2 ** 20 + 1));
    nodes.words(16, (i) => (i % 2 ? NULL : shared(0)));
    return nodes.add([0, 0, 0, DICTIONARY]);
  }),
  'eps.any: a long key that many Sets share': forged({}, (nodes, { strings }) => {
    strings.push(nodes.string(20_000));
    const set = () => {
      nodes.slots(ARRAY, [shared(0)]);
      return nodes.add([0, 0, 0, SET]);
    };
    return nodes.words(1000, set);
  }),
  'eps.any: damage behind a typed array that a runtime may lack': forged({}, (nodes) =>
    nodes.slots(ARRAY, [nodes.add([0, FLOAT16_ARRAY, BINARY]), nodes.add([0xff, 1])]),
  ),
  'eps.any: a key that repeats in a key list': edited({ one: 1, two: 'x'.repeat(99) }, (bare) =>
    bare.write('one', bare.indexOf('two')),
  ),
  'eps.any: NaN twice in a hashed Set': edited(
    new Set([NaN, ...range(8, String), Math.PI]),
    (bare) => {
      const floatOf = (number) => Buffer.from(Float64Array.of(number).buffer);
      bare.set(floatOf(NaN), bare.indexOf(floatOf(Math.PI)));
      // The last key's slot moves to where a search for NaN would come upon it.
      const start = bare.lastIndexOf(Buffer.of(0, 16, SET)) - 1 - 64;
      const slots = new Uint32Array(Uint8Array.from(bare.subarray(start, start + 64)).buffer);
      const [first, last] = [1, 10].map((entry) => slots.findIndex((slot) => slot % 16 === entry));
      slots[last] = 0;
      const free = range(16, (step) => (first + step) % 16).find((at) => slots[at] === 0);
      slots[free] = slots[first] + 9;
      bare.set(new Uint8Array(slots.buffer), start);
    },
  ),
};
