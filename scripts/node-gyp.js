import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { run } from './run.js';

/** A compiled addon is stale when one of these changes. */
export const runtimeFacts = [process.platform, process.arch, process.versions.modules];

const nodeFolder = path.dirname(fs.realpathSync(process.execPath));

/** The folder of the running Node's `include/node`, if it has one. */
export function localNodeDir() {
  const prefix = path.dirname(nodeFolder);
  const header = path.join(prefix, 'include/node/node_version.h');
  if (!fs.existsSync(header)) return undefined;
  const major = /#define NODE_MAJOR_VERSION (\d+)/.exec(fs.readFileSync(header, 'utf8'))?.[1];
  return major === process.versions.node.split('.')[0] ? prefix : undefined;
}

function dependedOnNodeGyp() {
  try {
    return createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js');
  } catch {
    return undefined;
  }
}

/**
 * The command that starts node-gyp, or undefined if there is none. An installed package has no copy
 * of its own. npm and pnpm lend theirs, but Yarn and Bun do not.
 */
export function findNodeGyp() {
  const inNpm = 'node_modules/npm/node_modules/node-gyp/bin/node-gyp.js';
  const script = [
    dependedOnNodeGyp(),
    process.env.npm_config_node_gyp,
    // The npm that came with this Node, on POSIX and on Windows.
    path.join(nodeFolder, '../lib', inNpm),
    path.join(nodeFolder, inNpm),
  ].find((file) => file && fs.existsSync(file));
  if (script) return [process.execPath, script];
  const isOnPath = spawnSync('node-gyp --version', { shell: true }).status === 0;
  return isOnPath ? ['node-gyp'] : undefined;
}

/** Compiles the `binding.gyp` in a folder. Headers are downloaded only if the machine has none. */
export function compileAddon(folder, { gypArguments = [], env = {} } = {}) {
  // Overrides npm's own setting, which often names the headers of another version of Node.
  const nodeDir = localNodeDir();
  const headers = nodeDir
    ? { npm_package_config_node_gyp_nodedir: nodeDir, npm_config_nodedir: nodeDir }
    : {};
  const [command, ...script] = findNodeGyp() ?? ['node-gyp'];
  run(command, [...script, 'rebuild', '--jobs=max', ...gypArguments], {
    // On Windows, the one on the path is a batch file, which only a shell can start.
    shell: process.platform === 'win32' && script.length === 0,
    cwd: folder,
    env: { ...process.env, ...headers, ...env },
  });
}
