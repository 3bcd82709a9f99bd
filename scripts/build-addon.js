// Compiles both binaries and puts them into prebuilds/, unless they are up to date.
import fs from 'node:fs';
import path from 'node:path';
import { compileAddon, runtimeFacts } from './node-gyp.js';
import { placeBinaries, prebuildsOf } from './prebuilds.js';
import { root } from './run.js';
import { filesUnder, whenStale } from './stale.js';

const compiled = path.join(root, 'build/Release/.stamp');
const inputs = [path.join(root, 'binding.gyp'), ...filesUnder(path.join(root, 'native'))];

whenStale({ stamp: compiled, inputs, facts: runtimeFacts }, () => {
  console.error('Compiling the addon');
  compileAddon(root);
});

whenStale({ stamp: path.join(prebuildsOf(root), '.stamp'), inputs: [compiled] }, () => {
  // A binary for another version of Node, or another processor, would be one of older sources.
  fs.rmSync(path.join(root, 'prebuilds'), { recursive: true, force: true });
  placeBinaries(root);
});
