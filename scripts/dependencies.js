import fs from 'node:fs';
import path from 'node:path';
import { compileAddon, runtimeFacts } from './node-gyp.js';
import { root, run } from './run.js';
import { whenStale } from './stale.js';

function readJson(file) {
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

function matchesLock(folder) {
  const { packages } = readJson(path.join(folder, 'package-lock.json'));
  return Object.entries(packages).every(([place, { version, optional, link }]) => {
    if (!place.startsWith('node_modules/') || link) return true;
    const manifest = path.join(folder, place, 'package.json');
    if (!fs.existsSync(manifest)) return optional;
    // Some packages put a v before their version, and npm drops it.
    return readJson(manifest).version.replace(/^v/, '') === version;
  });
}

/** Installs what a folder's lock file lists, unless it is there already. No install script runs. */
export function installDependencies(folder) {
  if (matchesLock(folder)) return;
  console.error(`Installing the dependencies of ${path.relative(root, folder) || 'epserde'}`);
  // On Windows, npm is a batch file, which only a shell can start.
  run('npm ci --ignore-scripts --include=dev --no-audit --no-fund', [], {
    cwd: folder,
    shell: true,
  });
}

/** Compiles the addon of a package installed in a folder, unless it is up to date. */
export function compileDependency(folder, name, options = {}) {
  const home = path.join(folder, 'node_modules', name);
  whenStale(
    {
      stamp: path.join(home, 'build/.stamp'),
      inputs: [path.join(home, 'package.json')],
      facts: [...runtimeFacts, options],
    },
    () => {
      console.error(`Compiling ${name}`);
      compileAddon(home, options);
    },
  );
}

/** Compiles the `mmap-io` installed in a folder, to where its loader looks for a download. */
export function compileMmapIo(folder) {
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const destination = path.resolve(folder, 'node_modules/mmap-io/build/binding/Release', target);
  compileDependency(folder, 'mmap-io', {
    gypArguments: ['--module_name=mmap_io', `--module_path=${destination}`],
    // It asks for C++17, which the headers of Node 24 and later refuse.
    env: { CXXFLAGS: `${process.env.CXXFLAGS ?? ''} -std=c++20` },
  });
}
