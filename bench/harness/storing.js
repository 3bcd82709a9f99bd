import fs from 'node:fs';
import { peakMemory } from './memory.js';
import { measure } from './timing.js';

/** Times writing a new file. The peak is taken here, before anything reads the file back. */
export async function measureStore(file, store, options = {}) {
  // Replacing a file makes some file systems flush it, and freeing its pages takes time too.
  const { time } = await measure(store, {
    ...options,
    before: () => fs.rmSync(file, { force: true }),
  });
  return { times: { store: time }, bytes: { file: fs.statSync(file).size, peak: peakMemory() } };
}
