import * as eps from 'epserde';
import { reflectHash, typeHash64 } from 'epserde/fingerprint';
import { openRemote } from 'epserde/remote';
import { EliasFano } from 'epserde/sux';

const Index = eps.struct('app::Index', { offsets: EliasFano.type(), ids: eps.vec(eps.u32) });
const index = { offsets: EliasFano.from([0, 9]), ids: [1, 2] };

export const blob = new Blob([eps.serialize(index)]);
export const response = new Response(eps.serialize(index));
// A type's own method gives a plain `Uint8Array`, and only its copy is known not to be shared.
export const typedBlob = new Blob([Index.serialize(index).slice()]);
export const hashes: [Uint8Array, bigint] = [reflectHash(eps.u8), typeHash64(eps.u8)];

export async function download(url: URL, signal: AbortSignal): Promise<Uint32Array> {
  const bytes = await (await fetch(url)).arrayBuffer();
  await eps.verifyAsync(bytes, { type: Index, signal });
  eps.deserializeEps<{ ids: Uint32Array }>(new DataView(bytes)).ids.at(0);
  return Index.deserializeEps(bytes).ids;
}

export function upload(writer: WritableStreamDefaultWriter<Uint8Array>): number {
  return Index.serializeTo({ write: (bytes) => void writer.write(bytes) }, index);
}

const Flights = eps.table({ origin: eps.string, delay: eps.i32 });

export async function firstDelay(
  source: File | URL,
  headers: HeadersInit,
): Promise<number | undefined> {
  const flights = await openRemote(source, { type: Flights, headers, fetch });
  // @ts-expect-error The column holds numbers.
  flights.where('delay', 'long');
  return flights.where('origin', 'SFO').slice(0, 9).at(0, 'delay').value();
}

// @ts-expect-error If the types were lost, this would pass.
Index.serialize({});
// @ts-expect-error Nothing may bring in the types of Node.
export type Absent = Buffer;
