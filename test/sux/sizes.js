// `node test/sux/sizes.js` prints the sizes that docs/sux.md gives.
import fs from 'node:fs';
import * as eps from 'epserde';
import {
  BitVec,
  CompIntList,
  EliasFano,
  MappedRearCodedList,
  PartialArray,
  PrefixSumIntList,
  Rank9,
  RearCodedList,
  SelectAdapt,
  SelectAdaptConst,
  SelectFixed1,
  SelectFixed2,
  compareUtf8,
} from 'epserde/sux';
import wordListPath from 'word-list';
import { seeded } from './plain-data.js';

const LENGTH = 10_000_000;
const below = seeded(1);
const bitsEach = (structure) => (8 * structure.type.serialize(structure).length) / structure.length;

function* draw(next) {
  for (let i = 0; i < LENGTH; i++) yield next();
}

for (const percent of [50, 1]) {
  const bits = BitVec.from(draw(() => below(100) < percent));
  for (const Index of [Rank9, SelectAdapt, SelectAdaptConst, SelectFixed1, SelectFixed2]) {
    console.log(
      `${Index.name}, ${percent}% ones: ${(bitsEach(Index.from(bits)) - 1).toFixed(3)} more bits a bit`,
    );
  }
}

for (const gap of [1, 10, 100, 1_000_000]) {
  let sum = 0;
  const list = EliasFano.from(draw(() => (sum += below(2 * gap + 1))));
  console.log(`EliasFano, mean gap ${gap}: ${bitsEach(list).toFixed(1)} bits a value`);
}

const words = fs.readFileSync(wordListPath, 'utf8').split('\n').toSorted(compareUtf8);
console.log(`${words.length} words of ${(words.join('').length / words.length).toFixed(1)} bytes`);
for (const ratio of [4, 8, 32]) {
  const list = RearCodedList.from(words, { ratio });
  console.log(`RearCodedList, ratio ${ratio}: ${(bitsEach(list) / 8).toFixed(1)} bytes a word`);
}

const shuffled = words
  .map((word) => [below(2 ** 30), word])
  .toSorted(([a], [b]) => a - b)
  .map(([, word]) => word);
for (const Class of [RearCodedList, MappedRearCodedList]) {
  console.log(
    `${Class.name}, shuffled: ${(bitsEach(Class.from(shuffled)) / 8).toFixed(1)} bytes a word`,
  );
}

for (const [title, next] of [
  ['up to 20', () => below(21)],
  ['up to 20, but one in 100 up to 2^30', () => below(below(100) === 0 ? 2 ** 30 : 21)],
]) {
  const values = Uint32Array.from(draw(next));
  for (const Class of [PrefixSumIntList, CompIntList]) {
    console.log(`${Class.name}, ${title}: ${bitsEach(Class.from(values)).toFixed(1)} bits a value`);
  }
}

const pairs = Array.from({ length: LENGTH / 100 }, (_, i) => [100 * i + below(100), null]);
for (const sparse of [false, true]) {
  const array = PartialArray.from(pairs, { valueType: eps.unit, length: LENGTH, sparse });
  console.log(
    `PartialArray, 1% full, sparse ${sparse}: ${bitsEach(array).toFixed(3)} bits a position`,
  );
}
