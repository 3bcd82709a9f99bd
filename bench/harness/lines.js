import fs from 'node:fs';

/** The lines of an ASCII file, each a string of its own: `split` would give slices of one string. */
export function readLines(file) {
  const bytes = fs.readFileSync(file);
  const lines = [];
  for (let start = 0, end = 0; end < bytes.length; end++) {
    if (bytes[end] !== 0x0a) continue;
    lines.push(bytes.latin1Slice(start, end));
    start = end + 1;
  }
  return lines;
}
