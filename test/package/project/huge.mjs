// Opens a sparse file of the given size in each way, and prints the backend or the error of each.
import fs from 'node:fs';
import * as eps from 'epserde';

const bytes = Number(process.argv[2]);
const Numbers = eps.vec(eps.f64);
const [head, longer] = [[], [0]].map((items) =>
  Buffer.from(Numbers.serialize(items, { trailer: false })),
);
const lengthAt = head.findIndex((byte, i) => byte !== longer[i]);
head.writeBigUInt64LE(BigInt(bytes / 8), lengthAt);
fs.writeFileSync('huge.eps', head);
fs.truncateSync('huge.eps', head.length + bytes);

function outcome(call) {
  try {
    return Numbers[call]('huge.eps').backend;
  } catch ({ code, message }) {
    return `${code} ${message}`;
  }
}

console.log(JSON.stringify(['mmap', 'loadMmap', 'loadMem', 'loadFull'].map(outcome)));
