import fs from 'node:fs';
import { crc32 } from 'node:zlib';
import { inputFile } from '../harness/cache.js';
import { contestantsOf } from '../harness/contestants.js';
import { readPieces } from '../harness/pieces.js';
import { measure } from '../harness/timing.js';
import { eps } from '../library.js';
import { gibOfNumbers, manyStrings } from './sizes.js';

function crcOf(pieces) {
  let crc = 0;
  for (const piece of pieces) crc = crc32(piece, crc);
  return crc;
}

function passesVerify(file) {
  try {
    eps.verify(file);
    return true;
  } catch (error) {
    if (error.code === 'ERR_EPSERDE_CHECKSUM') return false;
    throw error;
  }
}

// Each gives a function that says whether `file` is a sound copy of `original`.
const checkers = {
  epserde: (file) => () => passesVerify(file),
  crc32(file, original) {
    const sound = crcOf(readPieces(original));
    const pieces = Array.from(readPieces(file), (piece) => Buffer.from(piece));
    return () => crcOf(pieces) === sound;
  },
  'read-and-crc32'(file, original) {
    const sound = crcOf(readPieces(original));
    return () => crcOf(readPieces(file)) === sound;
  },
};

function verifyRow(name, input, sizes) {
  const checking = (checker) => ({
    async run({ size, scratch }) {
      const file = inputFile(input, size);
      const { time, result } = await measure(checker(file, file));
      const small = inputFile(input, sizes.quickSize);
      const bytes = fs.readFileSync(small);
      bytes[bytes.length >> 1] ^= 1;
      fs.writeFileSync(scratch, bytes);
      return {
        answer: { sound: result, damaged: checker(scratch, small)() },
        times: { verify: time },
      };
    },
  });

  return {
    name,
    title: 'Verify a file; `crc32` has the bytes in memory already',
    ...sizes,
    expected: () => ({ sound: true, damaged: false }),
    contestants: contestantsOf(checkers, checking),
    targets: [
      { figure: 'verify', against: 'crc32', atMost: 1.2 },
      { figure: 'verify', against: 'read-and-crc32' },
    ],
  };
}

export default [
  verifyRow('verify-numbers', 'epsNumbers', { ...gibOfNumbers, largestSize: 2 ** 30 }),
  verifyRow('verify-strings', 'epsStrings', manyStrings),
];
