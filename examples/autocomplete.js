// Stores 274,000 English words as a rear-coded list, maps it back, and completes a prefix.
// The words are the npm package word-list, by Sindre Sorhus, under the MIT licence.
//
//   node examples/autocomplete.js [PREFIX]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as eps from 'epserde';
import { RearCodedList, compareUtf8 } from 'epserde/sux';
import wordListPath from 'word-list';

/** In a sorted list, the words that share a prefix follow one another. */
function complete(words, prefix, limit) {
  const found = [];
  for (const word of words.iterFrom(words.lowerBound(prefix))) {
    if (found.length === limit || !word.startsWith(prefix)) break;
    found.push(word);
  }
  return found;
}

const [prefix = 'succin'] = process.argv.slice(2);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-words-'));
const file = path.join(folder, 'words.rcl');

const sorted = fs.readFileSync(wordListPath, 'utf8').split('\n').toSorted(compareUtf8);
eps.store(file, RearCodedList.from(sorted));

const mapped = eps.mmap(file);
const words = mapped.uncase();
const megabytes = (name) => (fs.statSync(name).size / 1e6).toFixed(1);
console.log(
  `${words.length} words in ${megabytes(file)} MB, from ${megabytes(wordListPath)} MB of text`,
);
for (const word of complete(words, prefix, 10)) console.log(word);

// Windows cannot delete a file while it is mapped.
mapped.close({ detach: true });
fs.rmSync(folder, { recursive: true });
