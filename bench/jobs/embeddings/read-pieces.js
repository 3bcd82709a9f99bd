// For a single search, and for a file past the 2 GiB of readFileSync: one small buffer, filled again and again.
import fs from 'node:fs';
import { DIMENSIONS, PIECE_ROWS, search } from './search.js';

const [file, start, count] = process.argv.slice(2);
const fd = fs.openSync(file, 'r');
const piece = new Float32Array(PIECE_ROWS * DIMENSIONS);
search(Number(count), (row) => {
  fs.readSync(fd, piece, { position: Number(start) + 4 * DIMENSIONS * row });
  return piece;
});
