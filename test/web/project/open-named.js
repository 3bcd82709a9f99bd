import { deserializeEps } from 'epserde';

export const open = (bytes) => deserializeEps(bytes);
