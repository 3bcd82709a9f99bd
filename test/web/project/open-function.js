import { deserializeEps } from 'epserde';
import { VFunc } from 'epserde/sux';

export function open(bytes) {
  const value = deserializeEps(bytes);
  return value instanceof VFunc ? value : undefined;
}
