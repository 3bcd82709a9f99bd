// npm run test:damage:sux [-- PATTERN]
// Sweeps every structure in every generation of sux, with the addon and without, under a small heap.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findAddon } from '#lib/node/addon/addon.js';
import { makeAllSamples } from '../samples.js';
import { sweep } from './sweep.js';

const [pattern = '', folder] = process.argv.slice(2);

function sweepAll() {
  assert.equal(findAddon() === undefined, process.env.EPSERDE_ADDON === 'none', 'build the addon');
  const samples = Object.entries(makeAllSamples()).filter(([title]) => title.match(pattern));
  const total = { samples: samples.length };
  for (const [title, sample] of samples) {
    console.log(`  ${title}`);
    const tally = sweep(sample, path.join(folder, 'damaged.eps'), { isQuick: false });
    for (const [outcome, count] of Object.entries(tally))
      total[outcome] = (total[outcome] ?? 0) + count;
  }
  console.log(total);
}

function runPasses() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-sux-'));
  try {
    for (const addon of ['', 'none']) {
      console.log(addon === 'none' ? 'Without the addon' : 'With the addon');
      const args = ['--max-old-space-size=128', '--no-warnings', process.argv[1], pattern, scratch];
      execFileSync(process.execPath, args, {
        env: { ...process.env, EPSERDE_ADDON: addon },
        stdio: 'inherit',
      });
    }
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

if (folder === undefined) runPasses();
else sweepAll();
