import { compileMmapIo, installDependencies } from '../../scripts/dependencies.js';
import { buildRustPeer, hasCargo } from '../peers/rust.js';
import { inBench } from './folders.js';

export function setUpPeers(rows, { ours }) {
  installDependencies(inBench());
  compileMmapIo(inBench());
  if (!ours && rows.some(({ contestants }) => 'Rust' in contestants) && hasCargo()) buildRustPeer();
}
