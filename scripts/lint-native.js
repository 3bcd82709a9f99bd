// Checks the C++ with clang-format and clang-tidy. Headers are compiled alone too.
import path from 'node:path';
import { localNodeDir } from './node-gyp.js';
import { root, run } from './run.js';
import { filesUnder } from './stale.js';

const nodeDir = localNodeDir() ?? process.env.npm_config_nodedir;
if (!nodeDir) throw new Error("Set npm_config_nodedir to the folder of Node's include/node");

const files = filesUnder(path.join(root, 'native'));
const compilerFlags = [
  '-xc++',
  '-std=c++20',
  '-fno-exceptions',
  '-Wall',
  '-Wextra',
  '-Wconversion',
  '-DNAPI_VERSION=8',
  '-DNODE_ADDON_API_DISABLE_CPP_EXCEPTIONS',
  `-isystem${path.join(nodeDir, 'include/node')}`,
  `-isystem${path.join(root, 'node_modules/node-addon-api')}`,
];

run('clang-format', ['--dry-run', '--Werror', ...files]);
run('clang-tidy', ['--quiet', ...files, '--', ...compilerFlags]);
