// The install script. The package works without anything that is done here, so it never fails.
import fs from 'node:fs';
import path from 'node:path';
import { WITHOUT_ADDON, isClone, root, succeeds } from './run.js';

/** Asks a new process, since this one would keep a binary loaded and remember its answer. */
function hasAddon() {
  const probe = `import('./dist/node/addon/addon.js').then(({ findAddon }) => process.exit(findAddon() ? 0 : 1))`;
  return succeeds(['--eval', probe], { stdio: 'ignore' });
}

async function compile() {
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
