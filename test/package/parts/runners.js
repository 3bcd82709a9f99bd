import { expectedOn, nodeOf } from '../node-versions.js';
import { checkJob, installed, projectWithTarball } from '../support.js';

const jest = (file, testEnvironment = 'node') => [
  installed('tools', 'jest/bin/jest.js'),
  '--no-cache',
  `--config=${JSON.stringify({ testMatch: [`**/${file}`], testEnvironment })}`,
];
const vitest = (pool, file = 'both.spec.mjs') => [
  installed('tools', 'vitest/vitest.mjs'),
  'run',
  '--globals',
  `--pool=${pool}`,
  file,
];

const ARGUMENTS = {
  'Jest, CommonJS': () => jest('require.spec.cjs'),
  'Jest, ES modules': () => ['--experimental-vm-modules', ...jest('both.spec.mjs')],
  // It asks for the export condition `browser`, and must get the build for Node all the same.
  'Jest, jsdom': () => jest('require.spec.cjs', installed('tools', 'jest-environment-jsdom')),
  'Vitest, forks': () => vitest('forks'),
  'Vitest, threads': () => vitest('threads'),
  // On Node 20 this pool resolves `require` to an ES module, which it then cannot load.
  'Vitest, vmThreads': () => vitest('vmThreads', 'import.spec.mjs'),
};

// Runners choose other export conditions on a Node that can `require` an ES module in a sandbox.
export const runners = Object.fromEntries(
  [20, 26].flatMap((major) =>
    Object.entries(ARGUMENTS).map(([title, args]) => [
      `${title}, Node ${major}`,
      () => checkJob(projectWithTarball(), [nodeOf(major), ...args()], expectedOn(nodeOf(major))),
    ]),
  ),
);
