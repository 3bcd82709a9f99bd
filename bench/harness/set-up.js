import { installDependencies } from '../../scripts/dependencies.js';
import { buildAddon } from '../peers/addons.js';
import { buildRustPeer, hasCargo } from '../peers/rust.js';
import { inBench } from './folders.js';

export function setUpPeers(rows, { ours, quick }) {
  // The trials, and the processes that make their inputs, inherit it.
  if (quick) process.env.EPSERDE_BENCH_QUICK = '1';
  else delete process.env.EPSERDE_BENCH_QUICK;
  installDependencies(inBench());
  buildAddon('mmap-io');
  const isNeeded = (peer) => !ours && rows.some(({ contestants }) => peer in contestants);
  if (isNeeded('better-sqlite3')) buildAddon('better-sqlite3');
  if (isNeeded('Rust') && hasCargo()) buildRustPeer();
}
