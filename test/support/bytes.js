// Builds expected bytes from the format's rules, with none of the library's code.

/** Joins hex strings (spaces ignored), arrays of bytes and typed arrays. */
export function bytesOf(...parts) {
  return Buffer.concat(
    parts.map((part) =>
      typeof part === 'string' ? Buffer.from(part.replaceAll(' ', ''), 'hex') : Buffer.from(part),
    ),
  );
}

export function u64(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes;
}

export function u32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

export function text(string) {
  return bytesOf(u64(Buffer.byteLength(string)), Buffer.from(string));
}

export function headerOf({ typeHash, alignHash, typeName }) {
  return bytesOf(Buffer.from('epserde '), '0200 0000 08', typeHash, alignHash, text(typeName));
}

/** Stands in `fileOf` for zeros up to the next multiple of `unit`, counted from the file's start. */
export function pad(unit) {
  return (offset) => Buffer.alloc((unit - (offset % unit)) % unit);
}

/** The type's header, and then the parts. */
export function fileOf(type, ...parts) {
  return parts.reduce(
    (bytes, part) => bytesOf(bytes, typeof part === 'function' ? part(bytes.length) : part),
    headerOf(type),
  );
}
