import * as eps from 'epserde';
import { reflectHash } from 'epserde/fingerprint';
import { openRemote } from 'epserde/remote';
import { EliasFano } from 'epserde/sux';
import { Index } from './schema.cjs';

using file: eps.MemCase<eps.Eps<typeof Index>> = Index.mmap('index.eps');
export const offsets: EliasFano = file.uncase().offsets;
export const hash: Uint8Array = reflectHash(eps.vec(Index));

const remote = await openRemote(new URL('https://example.com/index.eps'), { type: Index, fetch });
export const ids: Uint32Array = await remote.at('ids').slice(0, 9).value();
// @ts-expect-error There may be no such item.
export const id: number = await remote.at('ids', 9).value();
