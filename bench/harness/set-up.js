import {
  compileDependency,
  compileMmapIo,
  installDependencies,
} from '../../scripts/dependencies.js';
import { buildRustPeer, hasCargo } from '../peers/rust.js';
import { inBench } from './folders.js';

export function setUpPeers(rows, { ours, quick }) {
  installDependencies(inBench());
  compileMmapIo(inBench());
  const isNeeded = (peer) => !ours && rows.some(({ contestants }) => peer in contestants);
  // Optimising SQLite takes minutes, and a quick run times nothing.
  const flags = quick ? { env: { CFLAGS: '-O0', CXXFLAGS: '-O0' } } : {};
  if (isNeeded('better-sqlite3')) compileDependency(inBench(), 'better-sqlite3', flags);
  if (isNeeded('Rust') && hasCargo()) buildRustPeer();
}
