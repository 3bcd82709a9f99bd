import * as eps from 'epserde';

export const open = (bytes) => eps.deserializeEps(bytes);
