// The first byte of the input chooses a type of table, and the rest is its body.
import { headerIn } from '../../damage/forge.js';
import { tableFiles } from '../../damage/table-specimens.js';
import { bytesOf, u32, u64 } from '../../support/bytes.js';
import { splitFile } from '../../support/trailer.js';
import { readAll } from '../read-all.js';

export const MEASURED = /^extensions.table.(read|search|column-batches|cursor|row-batches|verify)/;
export const WORDS = [...[0, 1, 2, 16, 17].map(u64), ...[2 ** 16, 2 ** 31, 2 ** 32 - 1].map(u32)];

const TABLES = tableFiles();

export function makeSeeds() {
  return TABLES.map(({ bytes }, i) => {
    const { bare } = splitFile(bytes);
    return bytesOf([i], bare.subarray(headerIn(bare).length));
  });
}

export function test(input) {
  if (input.length === 0) return;
  const { bytes, type } = TABLES[input[0] % TABLES.length];
  readAll(bytesOf(headerIn(bytes), input.subarray(1)), type.description);
}
