// The Linux binaries of a release, on the oldest glibc and on processors that QEMU emulates.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { GLIBC, toolchainFor } from '../../../scripts/linux-toolchain.js';
import { root } from '../../../scripts/run.js';
import { abiOf, nodeOf } from '../node-versions.js';
import {
  ON_NAPI,
  ON_V8,
  checkCommand,
  checkJob,
  exec,
  installed,
  newFolder,
  projectWithTarball,
} from '../support.js';

const MAJORS = [20, 26];

/** As in a release, the Node-API binary is the one compiled for the oldest Node. */
function placeRelease(home, arch, major) {
  const into = path.join(home, 'prebuilds');
  fs.rmSync(into, { recursive: true, force: true });
  for (const each of new Set([major, MAJORS[0]]))
    exec(root, [nodeOf(each), 'scripts/build-linux.js', `--into=${into}`, arch]);
}

/** The folders of the toolchain's glibc, and of the C++ libraries that Node itself needs. */
function librariesOf(arch) {
  const { sysroot, compilerFiles } = toolchainFor(arch);
  const folders = [path.join(sysroot, 'lib64'), compilerFiles, path.join(sysroot, '../../lib')];
  return folders.join(':');
}

/** The command that starts a Node on the toolchain's glibc. */
const NODE_ON = {
  x64: (major) => [
    path.join(toolchainFor('x64').sysroot, 'lib64/ld-linux-x86-64.so.2'),
    '--library-path',
    librariesOf('x64'),
    nodeOf(major),
  ],
  arm64: (major) => [
    'qemu-aarch64',
    '-L',
    toolchainFor('arm64').sysroot,
    '-E',
    `LD_LIBRARY_PATH=${librariesOf('arm64')}`,
    installed('nodes-arm64', `node-${major}/bin/node`),
  ],
};

function checkRelease(arch, major) {
  const project = projectWithTarball();
  const home = path.join(project, 'node_modules/epserde');
  placeRelease(home, arch, major);
  const node = NODE_ON[arch](major);
  const facts = 'process.arch + " " + process.report.getReport().header.glibcVersionRuntime';
  assert.equal(exec(project, [...node, '--print', facts]).stdout.trim(), `${arch} ${GLIBC}`);
  const onV8 = { backend: 'mmap', binaries: [`v8-${abiOf(nodeOf(major))}`] };
  checkJob(project, [...node, 'workers.mjs'], onV8);
  checkJob(project, [...node, 'workers.mjs'], ON_NAPI, { EPSERDE_ADDON: 'napi' });
  checkCommand(project, [...node, path.join(home, 'dist/cli/main.js')]);
}

const jobsOn = (arch) =>
  Object.fromEntries(
    MAJORS.map((major) => [
      `the job and the command on glibc ${GLIBC}, Node ${major}`,
      () => checkRelease(arch, major),
    ]),
  );

/** A copy of the built checkout with a release's binaries. */
function checkoutWithRelease(arch) {
  const home = newFolder('checkout-');
  const filter = (file) => !['node_modules', 'target'].includes(path.basename(file));
  for (const part of ['package.json', '.mocharc.json', 'dist', 'scripts', 'test'])
    fs.cpSync(path.join(root, part), path.join(home, part), { recursive: true, filter });
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(home, 'node_modules'));
  placeRelease(home, arch, MAJORS[0]);
  return home;
}

/** Runs test files, less the slow tests, and gives their totals. */
function runTests(home, node, files, env) {
  // Tests of kernels would skip themselves if the binary did not load.
  const load = "assert(require('./dist/node/addon/addon.js').loadAddon())";
  exec(home, [...node, '--eval', load], env);
  const mocha = ['node_modules/mocha/bin/mocha.js', '--timeout=0', '--reporter=dot'];
  const { stdout } = exec(home, [...node, ...mocha, '--grep=@slow', '--invert', ...files], env);
  return stdout.match(/\d+ (passing|pending)/g).join(', ');
}

const OF_EITHER_BINARY = [
  'test/native/kernels.test.js',
  'test/sux/{*kernels,rear-coded-list}.test.js',
  'test/io/mem-case.test.js',
];

/** The system cannot start an arm64 program by itself, so tests start a script in Node's place. */
function testsOnArm64(files, addon) {
  const home = checkoutWithRelease('arm64');
  const [script, preload] = ['node.sh', 'exec-path.cjs'].map((name) => path.join(home, name));
  const words = [...NODE_ON.arm64(MAJORS[0]), '--require', preload].map((word) => `'${word}'`);
  fs.writeFileSync(script, `#!/bin/sh\nexec ${words.join(' ')} "$@"\n`, { mode: 0o755 });
  fs.writeFileSync(preload, `process.execPath = ${JSON.stringify(script)};`);
  const CXX = toolchainFor('arm64').tool('g++');
  return runTests(home, [script], files, { CXX, EPSERDE_ADDON: addon, EPSERDE_TEST_EMULATED: '1' });
}

export const glibc = {
  ...jobsOn('x64'),
  "the addon's tests": () =>
    runTests(
      checkoutWithRelease('x64'),
      [nodeOf(MAJORS[0])],
      [...OF_EITHER_BINARY, 'test/io/mapping*.test.js'],
    ),
};

export const arm64 = {
  ...jobsOn('arm64'),
  'the kernels and MemCase, on the V8 binary': () => testsOnArm64(OF_EITHER_BINARY, 'v8'),
  'the kernels and MemCase, on the Node-API binary': () => testsOnArm64(OF_EITHER_BINARY, 'napi'),
  'the tests of mapping, on both': () => testsOnArm64(['test/io/mapping*.test.js']),
};

export const zen = {
  "the job on AMD's family 17h, where sux's kernels avoid PDEP"() {
    const node = ['qemu-x86_64', '-cpu', 'EPYC', process.execPath];
    checkJob(projectWithTarball(), [...node, 'import.mjs'], ON_V8);
  },
};
