import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { run } from '../../scripts/run.js';
import { inputFile } from '../harness/cache.js';
import { inBench } from '../harness/folders.js';
import { patience } from '../harness/timing.js';

const cwd = inBench('rust');

export const hasCargo = () => spawnSync('cargo', ['--version']).status === 0;

export function buildRustPeer() {
  console.error('Building the Rust peer');
  const env = { ...process.env, RUSTFLAGS: '-C target-cpu=native' };
  run('cargo', ['build', '--release', '--locked', '--target-dir', 'target'], { cwd, env });
}

export function rustVersions() {
  if (!hasCargo()) return [];
  const manifest = fs.readFileSync(inBench('rust/Cargo.toml'), 'utf8');
  const crates = [...manifest.matchAll(/^(\w+) = .*"=([\d.]+)"/gm)];
  return [
    execFileSync('rustc', ['--version'], { encoding: 'utf8' }).split(' (')[0],
    ...crates.map(([, name, version]) => `the crate ${name} ${version}`),
  ];
}

export function runRust(job, input, scratch, ownPatience = patience) {
  const args = [job, input, scratch, String(ownPatience)];
  return JSON.parse(execFileSync(inBench('rust/target/release/peer'), args, { encoding: 'utf8' }));
}

export const needsCargo = () => !hasCargo() && 'cargo is missing; see https://rustup.rs';

/** The contestant that runs one job of the Rust program on one input. */
export const rustPeer = (job, input) => ({
  skip: needsCargo,
  run: ({ size, scratch }) => runRust(job, inputFile(input, size), scratch),
});
