// Runs one contestant of one row in this process, and prints its figures and its answer as JSON.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { cacheFolder } from './harness/cache.js';
import { peakMemory } from './harness/memory.js';
import { notes } from './harness/notes.js';
import { setPatience } from './harness/timing.js';
import { rows } from './rows/index.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { size: { type: 'string' }, patience: { type: 'string', default: '1' } },
});
const [rowName, contestantName = 'epserde'] = positionals;
const row = rows.find(({ name }) => name === rowName);
const contestant = row?.contestants[contestantName];
if (!contestant) {
  console.error('Usage: node bench/trial.js <row> [contestant] [--size n] [--patience factor]');
  console.error('`npm run bench -- --list` shows the rows and their contestants.');
  process.exit(2);
}

setPatience(Number(options.patience));
const size = Number(options.size ?? contestant.size ?? row.size);
fs.mkdirSync(cacheFolder, { recursive: true });
const folder = fs.mkdtempSync(path.join(cacheFolder, 'scratch-'));
try {
  const result = await contestant.run({ size, scratch: path.join(folder, 'output') });
  console.log(JSON.stringify({ ...result, bytes: { peak: peakMemory(), ...result.bytes }, notes }));
} finally {
  fs.rmSync(folder, { recursive: true });
}
