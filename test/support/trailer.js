// Takes trailers apart and builds them, with none of the library's code.
import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { bytesOf, u32, u64 } from './bytes.js';

const MARK_BYTES = 16;
const ROW_BYTES = 16;
const FOOTER_BYTES = 40;

/** The header and body of a file, and the sections of its trailer by tag. */
export function splitFile(file) {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const footer = bytes.subarray(-FOOTER_BYTES);
  const bodyEnd = Number(footer.readBigUInt64LE(0));
  const table = bytes.subarray(-FOOTER_BYTES - ROW_BYTES * footer.readUInt32LE(20), -FOOTER_BYTES);
  const sections = {};
  for (let row = 0, at = bodyEnd + MARK_BYTES; row < table.length; row += ROW_BYTES) {
    const end = at + Number(table.readBigUInt64LE(row + 8));
    sections[table.toString('latin1', row, row + 4)] = bytes.subarray(at, end);
    at = end;
  }
  return { bare: bytes.subarray(0, bodyEnd), sections };
}

/** The trailer to follow a body that ends at `bodyEnd`. */
export function trailerFor(header, bodyEnd, sections, version = 1) {
  const entries = Object.entries(sections);
  const front = bytesOf(Buffer.from('epstrail'), u64(bodyEnd), ...Object.values(sections));
  const table = bytesOf(
    ...entries.flatMap(([tag, content]) => [
      Buffer.from(tag),
      u32(crc32(content)),
      u64(content.length),
    ]),
  );
  const fileSize = bodyEnd + front.length + table.length + FOOTER_BYTES;
  const summed = bytesOf(
    table,
    u64(bodyEnd),
    u64(fileSize),
    u32(crc32(header)),
    u32(entries.length),
    u32(version),
  );
  return bytesOf(front, summed, u32(crc32(summed)), Buffer.from('epsfoot '));
}

export function assertBlockSums(file) {
  const { bare, sections } = splitFile(file);
  const blockBytes = sections.SUMS.readUInt32LE(0);
  const sums = Array.from({ length: Math.ceil(bare.length / blockBytes) }, (_, block) =>
    u32(crc32(bare.subarray(block * blockBytes, (block + 1) * blockBytes))),
  );
  assert.deepEqual(sections.SUMS.subarray(4), Buffer.concat(sums));
}
