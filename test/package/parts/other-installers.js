// Yarn and Bun, which lend an install script no node-gyp, as npm and pnpm do.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../../../scripts/run.js';
import { nodeOf } from '../node-versions.js';
import {
  NO_COMPILER,
  ON_V8,
  WITH_NO_ADDON,
  bareTarball,
  checkCommand,
  checkJob,
  exec,
  installed,
  newFolder,
  newProject,
  tarball,
} from '../support.js';

/** Yarn's default is a host of its own, so it is told the one that npm uses. */
const registry = () => exec(root, ['npm', 'config', 'get', 'registry']).stdout.trim();

function yarn4(nodeLinker, node = process.execPath) {
  const yarn = [node, installed('tools', '@yarnpkg/cli-dist/bin/yarn.js')];
  const settings = {
    nodeLinker,
    npmRegistryServer: registry(),
    globalFolder: newFolder('yarn-'),
    enableImmutableInstalls: false,
  };
  return {
    files: { '.yarnrc.yml': JSON.stringify(settings), 'yarn.lock': '' },
    manifest: { dependenciesMeta: { epserde: { built: true } } },
    install: [...yarn, 'install', '--inline-builds'],
    node: [...yarn, 'node'],
    command: [...yarn, 'epserde'],
  };
}

const INSTALLERS = {
  'Yarn 1': () => ({
    files: { '.yarnrc': `registry "${registry()}"\ndisable-self-update-check true\n` },
    install: [
      process.execPath,
      installed('tools', 'yarn/bin/yarn.js'),
      `--cache-folder=${newFolder('yarn-')}`,
    ],
  }),
  'Yarn 4, node_modules': () => yarn4('node-modules'),
  "Yarn 4, Plug'n'Play": () => yarn4('pnp'),
  Bun: () => ({
    manifest: { trustedDependencies: ['epserde'] },
    install: [
      installed('tools', '@oven/bun-linux-x64/bin/bun'),
      'install',
      `--cache-dir=${newFolder('bun-')}`,
    ],
  }),
};

/** `npm run` sets the variable, and puts this checkout's node-gyp and npm's on the path. */
function withoutLentNodeGyp() {
  const folders = process.env.PATH.split(path.delimiter);
  const PATH = folders.filter((folder) => !folder.includes('node_modules')).join(path.delimiter);
  return { PATH, npm_config_node_gyp: undefined };
}

/** Installs a tarball, does the job, and gives what the installer printed. */
function checkInstaller(installer, file, { expected = ON_V8, others, env } = {}) {
  const { files, manifest, install } = installer;
  const { node = [process.execPath], command = ['node_modules/.bin/epserde'] } = installer;
  const project = newProject();
  const dependencies = { epserde: `file:${file}`, ...others };
  const json = JSON.stringify({ name: 'app', private: true, dependencies, ...manifest });
  for (const [name, text] of Object.entries({ ...files, 'package.json': json }))
    fs.writeFileSync(path.join(project, name), text);
  // Optimizing would only make the check slower.
  const { stdout } = exec(project, install, { ...withoutLentNodeGyp(), CXXFLAGS: '-O0', ...env });
  checkJob(project, [...node, 'both.mjs'], expected);
  checkCommand(project, command);
  return stdout;
}

/** The pinned releases of Node come without npm. */
const yarnWithoutNpm = () => yarn4('pnp', nodeOf(parseInt(process.versions.node)));

export const installers = {
  ...Object.fromEntries(
    Object.entries(INSTALLERS).flatMap(([name, installer]) => [
      [
        `${name}, no compiler`,
        () => void checkInstaller(installer(), tarball(), { env: NO_COMPILER }),
      ],
      [
        `${name}, no binary fits: compiles one`,
        () => void checkInstaller(installer(), bareTarball()),
      ],
    ]),
  ),

  'Yarn 4 with no npm: says that node-gyp is missing'() {
    const printed = checkInstaller(yarnWithoutNpm(), bareTarball(), { expected: WITH_NO_ADDON });
    assert.match(printed, /node-gyp was not found/);
  },

  "Yarn 4 with no npm: compiles with the project's node-gyp"() {
    checkInstaller(yarnWithoutNpm(), bareTarball(), { others: { 'node-gyp': '12.4.0' } });
  },
};
