// The ways to store a JSON value and use it again. `open` gives a root, and `follow` a leaf of it.
import fs from 'node:fs';
import { eps } from '../library.js';
import { schemalessCodecs } from './codecs.js';
import { loadMmapIo } from './mmap-io.js';

function byIndexing(root, path) {
  let value = root;
  for (let i = 0; i < path.length; i++) value = value[path[i]];
  return value;
}

/** A format that must be decoded whole. */
function decoded({ encode, decode }) {
  const load = (file) => decode(fs.readFileSync(file));
  const store = (file, value) => fs.writeFileSync(file, encode(value));
  return { store, load, open: load, openWhole: load, follow: byIndexing };
}

function mapped(options) {
  const open = (file) => eps.any.mmap(file, options).uncase();
  const store = (file, value) => eps.any.store(file, value, { sync: false });
  return {
    store,
    load: (file) => eps.any.loadFull(file),
    open,
    openWhole: open,
    follow: byIndexing,
  };
}

/** Its `find` goes through all the bytes before a value, so one decode is quicker than 1,000 finds. */
async function jsonPack() {
  const { CborEncoderFast } = await import('@jsonjoy.com/json-pack/lib/cbor/CborEncoderFast.js');
  const { CborDecoder } = await import('@jsonjoy.com/json-pack/lib/cbor/CborDecoder.js');
  const [encoder, decoder] = [new CborEncoderFast(), new CborDecoder()];
  return decoded({
    encode: (value) => encoder.encode(value),
    decode: (bytes) => decoder.read(bytes),
  });
}

async function flexBuffers() {
  const flex = await import('flatbuffers/js/flexbuffers.js');
  const map = loadMmapIo();
  const load = (file) => flex.toObject(map(file).buffer);
  return {
    store: (file, value) => fs.writeFileSync(file, flex.encode(value)),
    load,
    open: (file) => flex.toReference(map(file).buffer),
    openWhole: load,
    follow: (root, path) => path.reduce((part, step) => part.get(step), root).toObject(),
  };
}

export const documentFormats = {
  epserde: () => mapped({}),
  'epserde-readOnly': () => mapped({ readOnly: true }),
  JSON: () => decoded(schemalessCodecs.JSON()()),
  msgpackr: async () => decoded((await schemalessCodecs.msgpackr())()),
  'json-pack': jsonPack,
  FlexBuffers: flexBuffers,
};
