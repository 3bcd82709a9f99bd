// Runs the package as its users do. The arguments name parts; with none, all of them run.
import { NODE_VERSIONS } from './node-versions.js';
import { bundlers } from './parts/bundlers.js';
import { git, tarballs } from './parts/installs.js';
import { arm64, glibc, zen } from './parts/linux.js';
import { faults } from './parts/node-faults.js';
import { installers } from './parts/other-installers.js';
import { quick } from './parts/quick.js';
import { runners } from './parts/runners.js';
import { bun, deno, nodes } from './parts/runtimes.js';
import { nginx, s3 } from './parts/servers.js';
import { suiteOn } from './parts/suite.js';
import { next, nft } from './parts/tracers.js';
import { types } from './parts/types.js';
import { runParts } from './run-parts.js';

const PARTS = {
  quick,
  tarballs,
  git,
  installers,
  nodes,
  faults,
  bun,
  deno,
  runners,
  bundlers,
  nft,
  next,
  types,
  nginx,
  s3,
  glibc,
  arm64,
  zen,
  ...Object.fromEntries(NODE_VERSIONS.map((major) => [`suite-${major}`, suiteOn(major)])),
};

if (process.platform !== 'linux' || process.arch !== 'x64') {
  console.error('The matrix runs on Linux x64, for which its runtimes are pinned.');
  process.exit(2);
}

await runParts(PARTS);
