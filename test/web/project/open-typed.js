import * as eps from 'epserde';

const Index = eps.struct('app::Index', { titles: eps.vec(eps.string), ids: eps.vec(eps.u32) });

export const open = (bytes) => Index.deserializeEps(bytes);
