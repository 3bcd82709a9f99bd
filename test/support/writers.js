// Every way to write a value, each as `(type, value, file, options) => bytes or promise`.
import fs from 'node:fs';

function throughWriter(type, value, options, extras) {
  const pieces = [];
  const count = type.serializeTo(
    { write: (piece) => pieces.push(piece), ...extras },
    value,
    options,
  );
  // A wrong count shows as wrong bytes.
  return Buffer.concat(pieces, count);
}

export const WRITERS = {
  serialize: (type, value, _file, options) => Buffer.from(type.serialize(value, options)),
  serializeWithSchema: (type, value, _file, options) =>
    Buffer.from(type.serializeWithSchema(value, options).bytes),
  serializeTo: (type, value, _file, options) => throughWriter(type, value, options),
  'serializeTo with onField': (type, value, _file, options) =>
    throughWriter(type, value, options, { onField() {} }),
  store: (type, value, file, options) => {
    type.store(file, value, { sync: false, trailer: false, ...options });
    return fs.readFileSync(file);
  },
  storeAsync: async (type, value, file, options) => {
    await type.storeAsync(file, value, { sync: false, trailer: false, ...options });
    return fs.readFileSync(file);
  },
};
