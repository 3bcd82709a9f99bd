// What the parts of the matrix share: tools, the tarball, and projects that have installed it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installDependencies } from '../../scripts/dependencies.js';
import { root } from '../../scripts/run.js';

const here = import.meta.dirname;

/** What the job reports with each binary, and with none. */
export const ON_V8 = { backend: 'mmap', binaries: [`v8-${process.versions.modules}`] };
export const ON_NAPI = { backend: 'mmap', binaries: ['napi'] };
export const WITH_NO_ADDON = { backend: 'memory', binaries: [] };

export const NO_COMPILER = { CC: 'false', CXX: 'false' };

/** No colours, telemetry, crash reports or checks for updates. */
const PLAIN_TOOLS = {
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  YARN_ENABLE_TELEMETRY: '0',
};

/** A path in the `node_modules` of a folder here, such as tools/, which is installed on first use. */
export function installed(folder, file) {
  installDependencies(path.join(here, folder));
  return path.join(here, folder, 'node_modules', file);
}

/** Runs a command to its success, without the variables that `npm run` and a developer have set. */
export function exec(cwd, [command, ...args], env = {}, options = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|EPSERDE_|INIT_CWD)/.test(name),
  );
  const result = spawnSync(command, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...PLAIN_TOOLS, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
    ...options,
  });
  const { error, signal, status, stdout, stderr } = result;
  const problem = error?.message ?? `${stdout ?? ''}${stderr ?? ''}`;
  assert.equal(signal ?? status, 0, `${[command, ...args].join(' ')}\n${problem}`);
  return result;
}

let scratch;

/** An empty folder until the process ends. The space and the accent try everything's quoting. */
export function newFolder(prefix = 'my projèct-') {
  if (scratch === undefined) {
    scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-matrix-')));
    process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
  }
  return fs.mkdtempSync(path.join(scratch, prefix));
}

/** A git repository of the working tree as it is now, with nothing built or installed. */
export function newClone() {
  const clone = path.join(newFolder('clone-'), 'epserde');
  const list = ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const file of exec(root, list).stdout.split('\0')) {
    const source = path.join(root, file);
    if (file !== '' && fs.existsSync(source)) fs.cpSync(source, path.join(clone, file));
  }
  const git = ['git', '-c', 'user.name=matrix', '-c', 'user.email=matrix@example.com'];
  exec(clone, [...git, 'init']);
  exec(clone, [...git, 'add', '--all']);
  exec(clone, [...git, 'commit', '--no-gpg-sign', '--no-verify', '--message=Snapshot']);
  return clone;
}

let packed;

export function tarball() {
  if (packed === undefined) {
    const folder = newFolder('pack-');
    exec(root, ['npm', 'pack', '--pack-destination', folder]);
    packed = path.join(folder, fs.readdirSync(folder)[0]);
  }
  return packed;
}

/** The tarball with no binaries, so that an install must compile. */
export function bareTarball() {
  const folder = newFolder('pack-');
  exec(folder, ['tar', '--extract', '--exclude=prebuilds', '--file', tarball()]);
  exec(folder, ['tar', '--create', '--gzip', '--file', 'bare.tgz', 'package']);
  return path.join(folder, 'bare.tgz');
}

/** A user's project with the job in it, and no dependency yet. */
export function newProject() {
  const project = newFolder();
  fs.cpSync(path.join(here, 'project'), project, { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), '{ "name": "app", "private": true }');
  return project;
}

export function npmInstall(project, args, env) {
  const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--foreground-scripts'];
  return exec(project, ['npm', 'install', ...flags, ...args], env);
}

let original;

/** A project that has installed the tarball with scripts off and no compiler. */
export function projectWithTarball() {
  if (original === undefined) {
    const project = newProject();
    npmInstall(project, ['--ignore-scripts', tarball()], NO_COMPILER);
    original = project;
  }
  const copy = newFolder();
  fs.cpSync(original, copy, { recursive: true, verbatimSymlinks: true });
  return copy;
}

/** Runs a command that does the job, and gives the one warning of a job that has no addon. */
export function checkJob(project, command, expected, env) {
  const report = path.join(project, 'report.json');
  fs.rmSync(report, { force: true });
  const { stderr } = exec(project, command, env);
  assert.deepEqual(JSON.parse(fs.readFileSync(report, 'utf8')), expected, stderr);
  const warnings = stderr.split('\n').filter((line) => line.includes('Warning'));
  const ours = warnings.filter((line) => !line.includes('VM Modules'));
  assert.equal(ours.length, expected === WITH_NO_ADDON ? 1 : 0, stderr);
  return ours[0];
}

export function checkCommand(project, epserde) {
  const run = (...args) => exec(project, [...epserde, ...args]).stdout;
  const cities = [{ name: 'Zürich', population: 443_037 }];
  fs.writeFileSync(path.join(project, 'cities.json'), JSON.stringify(cities));
  fs.rmSync(path.join(project, 'cities.eps'), { force: true });
  run('pack', 'cities.json', 'cities.eps');
  run('verify', 'cities.eps');
  assert.deepEqual(JSON.parse(run('dump', 'cities.eps')), cities);
  assert.match(run('inspect', 'cities.eps'), /population/);
  assert.match(run('--version'), /^\d+\.\d+\.\d+/);
}

/** Every loader must refuse a vector of this many bytes, with such an error. */
export function assertRefusesHuge(runtime, bytes, pattern) {
  const { stdout } = exec(projectWithTarball(), [...runtime, 'huge.mjs', String(bytes)]);
  const outcomes = JSON.parse(stdout);
  assert.equal(outcomes.length, 4);
  for (const outcome of outcomes) assert.match(String(outcome), pattern);
}

/** The job through `import` and `require`, and the command as the installer linked it. */
export function checkInstall(project, expected = ON_V8) {
  for (const entry of ['import.mjs', 'require.cjs', 'both.mjs']) {
    checkJob(project, [process.execPath, entry], expected);
  }
  checkCommand(project, [path.join(project, 'node_modules/.bin/epserde')]);
}
