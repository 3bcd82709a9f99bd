// Compilers for Linux that link with an old glibc, whatever the machine's own is.
import fs from 'node:fs';
import path from 'node:path';
import { root, run } from './run.js';
import { whenStale } from './stale.js';

/** The oldest that Node's own builds run on. */
export const GLIBC = '2.28';

const GCC = '14.3.0';

/** By Node's name for the processor. */
export const LINUX_TARGETS = {
  x64: { subdir: 'linux-64', triple: 'x86_64-conda-linux-gnu' },
  arm64: { subdir: 'linux-aarch64', triple: 'aarch64-conda-linux-gnu' },
};

/** Installs the toolchain for a processor from conda-forge, unless it is there already. */
export function toolchainFor(arch) {
  const { subdir, triple } = LINUX_TARGETS[arch];
  const prefix = path.join(root, 'target/toolchains', arch);
  const packages = [`gxx_impl_${subdir}=${GCC}`, `sysroot_${subdir}=${GLIBC}`];
  const compilerFiles = path.join(prefix, 'lib/gcc', triple, GCC);
  whenStale({ stamp: path.join(prefix, '.stamp'), inputs: [], facts: [prefix, packages] }, () => {
    console.error(`Installing the toolchain for Linux ${arch}`);
    fs.rmSync(prefix, { recursive: true, force: true });
    const channel = ['--override-channels', '--channel=conda-forge'];
    run('micromamba', ['create', '--yes', `--prefix=${prefix}`, ...channel, ...packages]);
    // This file makes every binary look for libraries in the toolchain's folder.
    fs.rmSync(path.join(compilerFiles, 'specs'));
  });
  return {
    packages,
    sysroot: path.join(prefix, triple, 'sysroot'),
    compilerFiles,
    tool: (name) => path.join(prefix, 'bin', `${triple}-${name}`),
  };
}
