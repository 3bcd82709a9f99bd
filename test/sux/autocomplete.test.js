import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import wordListPath from 'word-list';

const script = fileURLToPath(new URL('../../examples/autocomplete.js', import.meta.url));

describe('the autocomplete example @once', () => {
  it('prints the first ten words that begin with the prefix', () => {
    const words = fs.readFileSync(wordListPath, 'utf8').split('\n').toSorted();
    const output = execFileSync(process.execPath, [script, 'zeb'], { encoding: 'utf8' });
    const [summary, ...found] = output.trim().split('\n');
    assert.match(summary, new RegExp(`^${words.length} words in `));
    assert.deepEqual(found, words.filter((word) => word.startsWith('zeb')).slice(0, 10));
    assert.equal(found.length, 10);
  });
});
