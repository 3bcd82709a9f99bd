// Each entry loads a library, and gives a function from a record's schema to a codec for lists of it.
import v8 from 'node:v8';
import { noteUnless } from '../harness/notes.js';
import { eps } from '../library.js';
import { flatBuffersCodec } from './flatbuffers.js';

let namesMade = 0;
const newName = () => `Record${namesMade++}`;

function epsType(schema) {
  if (typeof schema === 'string') return { ...eps }[schema];
  if (Array.isArray(schema)) return eps.vec(epsType(schema[0]));
  const fields = Object.entries(schema).map(([name, field]) => [name, epsType(field)]);
  return eps.struct(`bench::${newName()}`, Object.fromEntries(fields));
}

function epserde(schema) {
  const type = epsType([schema]);
  return {
    encode: (records) => type.serialize(records),
    decode: (bytes) => type.deserializeFull(bytes),
  };
}

function avroSchema(schema) {
  if (typeof schema === 'string')
    return { u32: 'int', i32: 'int', f64: 'double', bool: 'boolean', string: 'string' }[schema];
  if (Array.isArray(schema)) return { type: 'array', items: avroSchema(schema[0]) };
  const fields = Object.entries(schema).map(([name, field]) => ({ name, type: avroSchema(field) }));
  return { type: 'record', name: newName(), fields };
}

async function loadAvsc() {
  const { default: avro } = await import('avsc');
  return (schema) => {
    const type = avro.Type.forSchema(avroSchema([schema]));
    // toBuffer would encode a large value twice, so it gets a buffer to reuse.
    let buffer = Buffer.alloc(1024);
    function encode(records) {
      const end = type.encode(records, buffer);
      if (end >= 0) return buffer.subarray(0, end);
      buffer = Buffer.alloc(buffer.length - end);
      return encode(records);
    }
    return { encode, decode: (bytes) => type.fromBuffer(bytes) };
  };
}

/** Adds a record's message to `messages`, with those that it needs, and returns its name. */
function defineMessage(schema, messages) {
  const scalars = { u32: 'uint32', i32: 'sint32', f64: 'double', bool: 'bool', string: 'string' };
  const fields = Object.entries(schema).map(([name, field], index) => {
    const [item] = [field].flat();
    const type = typeof item === 'string' ? scalars[item] : defineMessage(item, messages);
    return `${Array.isArray(field) ? 'repeated ' : ''}${type} ${name} = ${index + 1};`;
  });
  const name = newName();
  messages.push(`message ${name} { ${fields.join(' ')} }`);
  return name;
}

async function loadProtobuf() {
  const { default: protobuf } = await import('protobufjs');
  return (schema) => {
    const messages = [];
    const name = defineMessage({ records: [schema] }, messages);
    const type = protobuf.parse(`syntax = "proto3"; ${messages.join(' ')}`).root.lookupType(name);
    return {
      encode: (records) => type.encode({ records }).finish(),
      decode: (bytes) => type.decode(bytes).records,
    };
  };
}

/** msgpackr and cbor-x have one interface. Both use their extension for records. */
const loadPacker =
  (name, { bundleStrings = false } = {}) =>
  async () => {
    const { Encoder, isNativeAccelerationEnabled } = await import(name);
    noteUnless(isNativeAccelerationEnabled, 'its native helper did not load');
    return (_schema, { hasLongStrings } = {}) => {
      const isFaulty = name === 'cbor-x' && bundleStrings && hasLongStrings;
      noteUnless(!isFaulty, 'long text is not bundled, since it would come back changed');
      const encoder = new Encoder({ useRecords: true, bundleStrings: bundleStrings && !isFaulty });
      return { encode: (value) => encoder.encode(value), decode: (bytes) => encoder.decode(bytes) };
    };
  };

async function loadFlatBuffers() {
  const library = await import('flatbuffers');
  return (schema) => flatBuffersCodec(library, schema);
}

const json = {
  encode: (value) => Buffer.from(JSON.stringify(value)),
  decode: (bytes) => JSON.parse(bytes.toString()),
};

export const schemalessCodecs = {
  JSON: () => () => json,
  v8: () => () => ({ encode: v8.serialize, decode: v8.deserialize }),
  msgpackr: loadPacker('msgpackr'),
  'msgpackr-bundled': loadPacker('msgpackr', { bundleStrings: true }),
  'cbor-x': loadPacker('cbor-x'),
  'cbor-x-bundled': loadPacker('cbor-x', { bundleStrings: true }),
};

export const codecs = {
  epserde: () => epserde,
  ...schemalessCodecs,
  avsc: loadAvsc,
  protobufjs: loadProtobuf,
  FlatBuffers: loadFlatBuffers,
};
