import { NODE_VERSIONS, expectedOn, nodeOf } from '../node-versions.js';
import {
  ON_NAPI,
  ON_V8,
  WITH_NO_ADDON,
  assertRefusesHuge,
  checkCommand,
  checkJob,
  exec,
  installed,
  projectWithTarball,
} from '../support.js';

const COMMAND = 'node_modules/epserde/dist/cli/main.js';

function checkRuntime(runtime, expected) {
  const project = projectWithTarball();
  for (const entry of ['import.mjs', 'require.cjs', 'both.mjs']) {
    checkJob(project, [...runtime, entry], expected);
  }
  // With no addon, each worker would warn.
  if (expected !== WITH_NO_ADDON) checkJob(project, [...runtime, 'workers.mjs'], expected);
  checkCommand(project, [...runtime, COMMAND]);
}

export const nodes = {
  ...Object.fromEntries(
    NODE_VERSIONS.map((major) => [
      `Node ${major}`,
      () => checkRuntime([nodeOf(major)], expectedOn(nodeOf(major))),
    ]),
  ),
  'the heap guard in workers, on each Node'() {
    const project = projectWithTarball();
    for (const major of NODE_VERSIONS) exec(project, [nodeOf(major), 'fill-heap.mjs', 'rows.eps']);
  },
  'Node with no require of ES modules': () =>
    checkRuntime([process.execPath, '--no-experimental-require-module'], ON_V8),
  'Node with addons forbidden': () =>
    checkRuntime([process.execPath, '--no-addons'], WITH_NO_ADDON),
};

function otherRuntime(runtime) {
  return {
    'the job and the command': () => checkRuntime(runtime(), ON_NAPI),
    'refuses the V8 binary even on request'() {
      const env = { EPSERDE_ADDON: 'v8' };
      checkJob(projectWithTarball(), [...runtime(), 'import.mjs'], WITH_NO_ADDON, env);
    },
  };
}

const bunCommand = () => [installed('tools', '@oven/bun-linux-x64/bin/bun'), '--no-install'];

export const bun = {
  ...otherRuntime(bunCommand),
  'refuses a file of more than 4 GiB': () =>
    assertRefusesHuge(bunCommand(), 2 ** 32 + 8, /^ERR_EPSERDE_LIMIT /),
};
export const deno = otherRuntime(() => [
  installed('tools', '@deno/linux-x64-glibc/deno'),
  'run',
  '--allow-all',
]);
