import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { abiOf, expectedOn, firstOnPath, nodeOf } from '../node-versions.js';
import {
  NO_COMPILER,
  ON_V8,
  WITH_NO_ADDON,
  bareTarball,
  checkInstall,
  checkJob,
  exec,
  installed,
  newClone,
  newFolder,
  newProject,
  npmInstall,
  projectWithTarball,
  tarball,
} from '../support.js';

const inPackage = (project, file) => path.join(project, 'node_modules/epserde', file);

function pnpmAdd(project, args, { allowBuilds = {}, env }) {
  const settings = { storeDir: newFolder('store-'), allowBuilds };
  fs.writeFileSync(path.join(project, 'pnpm-workspace.yaml'), JSON.stringify(settings));
  exec(project, [process.execPath, installed('tools', 'pnpm/bin/pnpm.mjs'), 'add', ...args], env);
}

/** npm 12 runs no install script until it is approved, and needs a later Node than 20. */
function npm12(project, args) {
  exec(
    project,
    [nodeOf(26), installed('tools', 'npm/bin/npm-cli.js'), ...args],
    firstOnPath(nodeOf(26)),
  );
}

/** As if the tarball had been packed on another platform. */
function projectWithForeignBinaries() {
  const project = projectWithTarball();
  const prebuilds = inPackage(project, 'prebuilds');
  const [own] = fs.readdirSync(prebuilds);
  fs.renameSync(path.join(prebuilds, own), path.join(prebuilds, 'darwin-arm64'));
  return project;
}

const REBUILD = ['npm', 'rebuild', '--foreground-scripts', 'epserde'];

export const tarballs = {
  'npm, scripts on: compiles nothing'() {
    const project = newProject();
    const { stderr } = npmInstall(project, [tarball()], NO_COMPILER);
    assert.doesNotMatch(stderr, /compiled/);
    checkInstall(project);
  },

  'npm, the path of the unpacked tarball'() {
    const folder = newFolder();
    exec(folder, ['tar', '--extract', '--file', tarball()]);
    const project = newProject();
    npmInstall(project, [path.join(folder, 'package')], NO_COMPILER);
    checkJob(project, [process.execPath, 'both.mjs'], ON_V8);
  },

  'npm 12, scripts approved afterwards'() {
    const project = newProject();
    npm12(project, ['install', '--no-audit', tarball()]);
    checkInstall(project);
    npm12(project, ['install-scripts', 'approve', 'epserde']);
    npm12(project, ['rebuild', 'epserde']);
    checkJob(project, [nodeOf(26), 'both.mjs'], expectedOn(nodeOf(26)));
  },

  'pnpm, scripts off'() {
    const project = newProject();
    pnpmAdd(project, ['--ignore-scripts', tarball()], { env: NO_COMPILER });
    checkInstall(project);
  },

  'pnpm, scripts on'() {
    const project = newProject();
    const allowBuilds = { [`epserde@file:${path.relative(project, tarball())}`]: true };
    pnpmAdd(project, [tarball()], { allowBuilds, env: NO_COMPILER });
    checkInstall(project);
  },

  'EPSERDE_ADDON=v8 compiles the V8 binary for another Node'() {
    const project = projectWithTarball();
    const node = nodeOf(process.versions.node.startsWith('26.') ? 24 : 26);
    exec(project, REBUILD, { ...firstOnPath(node), EPSERDE_ADDON: 'v8' });
    checkJob(project, [node, 'import.mjs'], { backend: 'mmap', binaries: [`v8-${abiOf(node)}`] });
    checkJob(project, [process.execPath, 'import.mjs'], ON_V8);
  },

  'no binary fits: pnpm compiles one'() {
    const project = newProject();
    const bare = path.relative(project, bareTarball());
    pnpmAdd(project, [bare], { allowBuilds: { [`epserde@file:${bare}`]: true } });
    checkInstall(project);
  },

  'no binary fits and there is no compiler: installs, copies files and warns once'() {
    const project = projectWithForeignBinaries();
    assert.match(exec(project, REBUILD, NO_COMPILER).stderr, /could not be compiled/);
    checkInstall(project, WITH_NO_ADDON);
  },

  'no binary fits: the command in the warning compiles one'() {
    const project = projectWithForeignBinaries();
    const warning = checkJob(project, [process.execPath, 'import.mjs'], WITH_NO_ADDON);
    exec(project, /run "(.*)"/.exec(warning)[1].split(' '));
    checkJob(project, [process.execPath, 'import.mjs'], ON_V8);
  },
};

function gitUrl() {
  const clone = newClone();
  return `git+${pathToFileURL(clone)}#${exec(clone, ['git', 'rev-parse', 'HEAD']).stdout.trim()}`;
}

export const git = {
  'npm, a git URL'() {
    const project = newProject();
    npmInstall(project, [gitUrl()]);
    checkInstall(project);
  },

  'npm, a git URL, no compiler'() {
    const project = newProject();
    npmInstall(project, [gitUrl()], NO_COMPILER);
    checkInstall(project, WITH_NO_ADDON);
  },

  'pnpm, a git URL'() {
    const project = newProject();
    const url = gitUrl();
    pnpmAdd(project, [url], { allowBuilds: { [`epserde@${url}`]: true } });
    checkInstall(project);
  },

  'npm, the path of a fresh clone'() {
    const project = newProject();
    npmInstall(project, [newClone()]);
    checkInstall(project);
  },

  'npm install in a fresh clone builds it'() {
    const clone = newClone();
    npmInstall(clone, []);
    const project = newProject();
    npmInstall(project, ['--ignore-scripts', clone]);
    checkInstall(project);
    assert.equal(exec(clone, ['git', 'status', '--porcelain']).stdout, '');
  },

  'npm pack refuses to leave the addon out'() {
    assert.throws(() => exec(newClone(), ['npm', 'pack'], NO_COMPILER), /Failed: .*node-gyp/);
  },
};
