import fs from 'node:fs';

const PIECE_BYTES = 2 ** 20;

/** A file in pieces, each in the same buffer. */
export function* readPieces(file) {
  const fd = fs.openSync(file, 'r');
  const buffer = Buffer.alloc(PIECE_BYTES);
  for (let length; (length = fs.readSync(fd, buffer)) > 0;) yield buffer.subarray(0, length);
  fs.closeSync(fd);
}
