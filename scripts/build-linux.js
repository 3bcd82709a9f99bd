// node scripts/build-linux.js [--into=FOLDER] [x64] [arm64]
//
// Compiles binaries that load wherever this version of Node does on Linux with glibc, and puts them
// into prebuilds/. The release workflow ships these. It needs micromamba.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { GLIBC, LINUX_TARGETS, toolchainFor } from './linux-toolchain.js';
import { compileAddon } from './node-gyp.js';
import { placeBinaries } from './prebuilds.js';
import { root } from './run.js';
import { filesUnder, whenStale } from './stale.js';

const SOURCES = ['binding.gyp', 'native'];

const LDFLAGS = [
  // The compiler's libstdc++ is newer than Node's may be, so the little in use is linked in, hidden.
  '-static-libstdc++ -static-libgcc -Wl,--exclude-libs,ALL -Wl,--gc-sections -s',
  // Before glibc 2.34, dlsym is in a library of its own.
  '-Wl,--push-state,--no-as-needed -ldl -Wl,--pop-state -Wl,--as-needed',
].join(' ');

/** Fails if a binary asks for anything but glibc, for a later one, or for a folder of this machine. */
function checkNeeds(binary, readelf) {
  const args = ['--dynamic', '--dyn-syms', '--wide', binary];
  const tables = execFileSync(readelf, args, { encoding: 'utf8' });
  if (/\(R(UN)?PATH\)/.test(tables)) throw new Error(`${binary} has a search path`);
  const isOldEnough = (version) =>
    /^GLIBC_\d/.test(version) &&
    version.localeCompare(`GLIBC_${GLIBC}`, 'en', { numeric: true }) <= 0;
  const needs = [...tables.matchAll(/ UND (\S+)@(\S+)/g)];
  const tooNew = needs.filter(([, , version]) => !isOldEnough(version));
  if (needs.length === 0) throw new Error(`${binary} has no versioned symbols`);
  if (tooNew.length > 0) throw new Error(`${binary} needs${tooNew.map(([text]) => text).join()}`);
}

function build(arch) {
  const { packages, tool } = toolchainFor(arch);
  // A copy of the sources, so that the checkout keeps its own build.
  const home = path.join(root, `target/linux/${arch}-${process.versions.modules}`);
  const inputs = [path.join(root, 'binding.gyp'), ...filesUnder(path.join(root, 'native'))];
  whenStale({ stamp: path.join(home, '.stamp'), inputs, facts: [packages, LDFLAGS] }, () => {
    console.error(`Compiling the addon for Linux ${arch} with glibc ${GLIBC}`);
    fs.rmSync(home, { recursive: true, force: true });
    for (const part of SOURCES)
      fs.cpSync(path.join(root, part), path.join(home, part), { recursive: true });
    const env = { CC: tool('gcc'), CXX: tool('g++'), LINK: tool('g++'), AR: tool('ar'), LDFLAGS };
    compileAddon(home, { gypArguments: [`--arch=${arch}`], env });
    for (const name of ['napi', `v8-${process.versions.modules}`])
      checkNeeds(path.join(home, `build/Release/epserde-${name}.node`), tool('readelf'));
  });
  return home;
}

const { values, positionals } = parseArgs({
  options: { into: { type: 'string', default: path.join(root, 'prebuilds') } },
  allowPositionals: true,
});
const arches = positionals.length > 0 ? positionals : [process.arch];
if (process.platform !== 'linux' || !arches.every((arch) => Object.hasOwn(LINUX_TARGETS, arch))) {
  console.error(`This runs on Linux, and compiles for ${Object.keys(LINUX_TARGETS).join(' or ')}.`);
  process.exit(2);
}
for (const arch of arches)
  placeBinaries(build(arch), path.join(values.into, `linux-${arch}-glibc`));
