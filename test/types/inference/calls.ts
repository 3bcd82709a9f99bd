import { Readable } from 'node:stream';
import * as eps from 'epserde';
import { typeOf } from './expect.js';

const Point = eps.struct('geo::Point', { x: eps.f32, on: eps.bool }, { zeroCopy: true });
const Track = eps.struct('geo::Track', { names: eps.vec(eps.string), points: eps.vec(Point) });
type Full = eps.Full<typeof Track>;
type Eps = eps.Eps<typeof Track>;

declare const bytes: Uint8Array;
typeOf(Track.deserializeFull(bytes)).is<Full>();
typeOf(Track.loadFull(new URL('file:///a'))).is<Full>();
typeOf(Track.loadFullAsync(Buffer.from('a'))).is<Promise<Full>>();
typeOf(Track.deserializeEps(bytes)).is<Eps>();
typeOf(Track.loadMem('a')).is<eps.MemCase<Eps>>();
typeOf(Track.loadMemAsync('a')).is<Promise<eps.MemCase<Eps>>>();
typeOf(Track.loadMmap('a', { hugePages: true })).is<eps.MemCase<Eps>>();
typeOf(Track.readMem(0, 1)).is<eps.MemCase<Eps>>();
typeOf(Track.readMmap({ read: () => 0 }, 1)).is<eps.MemCase<Eps>>();
typeOf(eps.MemCase.encase('a' as string).uncase()).is<string>();
// @ts-expect-error
Track.mmap('a', { access: 'backwards' });

using file = Track.mmap('a');
const { names, points } = file.uncase();
typeOf(names.at(0)).is<string | undefined>();
typeOf(names[0]).is<string | undefined>();
typeOf([...names]).is<string[]>();
typeOf(names.slice(1)).is<eps.Seq<string>>();
typeOf(names.map((name) => name.length)).is<number[]>();
typeOf(points.slice(1).field('on')).is<eps.Seq<boolean>>();
typeOf(points.bytes).is<Uint8Array>();
// @ts-expect-error
points.field('z');
// @ts-expect-error
void names.bytes;
// @ts-expect-error
names[0] = 'a';

declare const arriving: AsyncGenerator<string>;
Track.store('b', file.uncase());
await Track.storeAsync('b', { names: arriving, points: Readable.from([]) });
// @ts-expect-error
await Track.storeAsync('b', { names: [], points: arriving });
// @ts-expect-error: only asynchronous work can be aborted.
Track.store('b', file.uncase(), { signal: AbortSignal.abort() });

interface Shelf {
  books: { title: string; pair: [string, number]; seen?: Date }[];
  ids: Uint32Array;
  byTitle: Map<string, number[]>;
}
const shelf = eps.mmap<eps.Mapped<Shelf>>('a').uncase();
typeOf(shelf.ids).is<Uint32Array>();
typeOf(shelf.books[0]!.pair).is<readonly [string, number]>();
typeOf(shelf.books[0]!.seen).is<Date | undefined>();
typeOf(shelf.byTitle).is<ReadonlyMap<string, eps.Seq<number>>>();
// @ts-expect-error
shelf.books.push();

const stock = eps.map(eps.string, eps.u32).mmap('a').uncase();
stock satisfies ReadonlyMap<string, number>;
typeOf(stock.getMany(new Set(['a']))).is<(number | undefined)[]>();
typeOf(eps.toFull(stock)).is<Map<string, number>>();
// @ts-expect-error: a string is one key.
stock.getMany('apples');

typeOf(Track.loadFull('a', { evolve: true })).is<eps.Full<typeof Track>>();
Track.mmap('a', { evolve: { from: [eps.u8, Track] }, access: 'random' });
// @ts-expect-error
Track.mmap('a', { evolve: { from: ['TrackV1'] } });
// @ts-expect-error: with no type in hand, there is nothing to read the file as.
eps.mmap('a', { evolve: true });
