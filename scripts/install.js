// The install script. The package works without anything that is done here, so it never fails.
import fs from 'node:fs';
import path from 'node:path';
import { findNodeGyp } from './node-gyp.js';
import { WITHOUT_ADDON, isClone, root, succeeds } from './run.js';

/** Asks a new process, since this one would keep a binary loaded and remember its answer. */
function hasAddon() {
  const probe = `import('./dist/node/addon/addon.js').then(({ findAddon }) => process.exit(findAddon() ? 0 : 1))`;
  return succeeds(['--eval', probe], { stdio: 'ignore' });
}

const WITHOUT_NODE_GYP =
  'epserde: no prebuilt addon fits and node-gyp was not found, so files will be copied into memory instead of mapped. Add node-gyp to your project, and install again.';

async function compile() {
  if (findNodeGyp() === undefined) return console.error(WITHOUT_NODE_GYP);
  const { placeBinaries } = await import('./prebuilds.js');
  console.error('epserde: no prebuilt addon fits, so it is compiled');
  const program = `import('./scripts/node-gyp.js').then(({ compileAddon }) => compileAddon('.'))`;
  // If a new V8 refuses our source, make should still go on to the Node-API binary.
  const MAKEFLAGS = `${process.env.MAKEFLAGS ?? ''} --keep-going`;
  succeeds(['--eval', program], { env: { ...process.env, MAKEFLAGS } });
  placeBinaries(root);
  fs.rmSync(path.join(root, 'build'), { recursive: true, force: true });
  if (!hasAddon()) console.error(WITHOUT_ADDON);
}

// A clone is built by prepare.js.
if (!isClone && process.env.EPSERDE_ADDON !== 'none' && !hasAddon())
  await compile().catch((error) => console.error(`${error.message}\n${WITHOUT_ADDON}`));
