// Compiles both binaries into build/Release, unless they are up to date.
import path from 'node:path';
import { compileAddon, runtimeFacts } from './node-gyp.js';
import { root } from './run.js';
import { filesUnder, whenStale } from './stale.js';

whenStale(
  {
    stamp: path.join(root, 'build/Release/.stamp'),
    inputs: [path.join(root, 'binding.gyp'), ...filesUnder(path.join(root, 'native'))],
    facts: runtimeFacts,
  },
  () => {
    console.error('Compiling the addon');
    compileAddon(root);
  },
);
