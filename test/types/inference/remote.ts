import * as eps from 'epserde';
import { type RemotePart, openRemote } from 'epserde/remote';
import { typeOf } from './expect.js';

const Shop = eps.struct('app::Shop', {
  users: eps.vec(eps.struct('app::User', { name: eps.string, age: eps.option(eps.u8) })),
  scores: eps.vec(eps.f32),
  stock: eps.map(eps.string, eps.u64),
  tags: eps.set(eps.string),
  place: eps.tuple(eps.f64, 2),
  flights: eps.table({ origin: eps.string, delay: eps.i32 }, { index: ['origin'] }),
  extra: eps.any,
});
type User = { name: string; age: number | null };
type Flight = { origin: string; delay: number };

const shop = await openRemote(new URL('https://example.com/shop.eps'), { type: Shop });

typeOf(await shop.value()).is<eps.Full<typeof Shop>>();
typeOf(await shop.at('users').value()).is<User[]>();
typeOf(await shop.at('users', 1).value()).is<User | undefined>();
typeOf(await shop.at('users').at(-1, 'age').value()).is<number | null | undefined>();
typeOf(await shop.at('users').slice(1, 3).value()).is<User[]>();
typeOf(await shop.at('users').length()).is<number | undefined>();
typeOf(await shop.at('scores', 0).value()).is<number | undefined>();
typeOf(await shop.at('scores').slice(2).value()).is<eps.Full<typeof Shop>['scores']>();
typeOf(await shop.at('stock', 'pears').value()).is<bigint | undefined>();
typeOf(await shop.at('tags', 'new').value()).is<string | undefined>();
typeOf(await shop.at('place', 1).value()).is<number>();
typeOf(await shop.at('place').slice(1).value()).is<number[]>();
typeOf(await shop.at('extra', 'a', 0).value()).is<unknown>();
typeOf(await shop.at('absent').value()).is<undefined>();

const flights = shop.at('flights');
const late = flights.where('origin', { prefix: 'S' }).where('delay', { gt: 60 });
typeOf(await late.slice(0, 10).value()).is<Flight[]>();
typeOf(await late.at(0, 'origin').value()).is<string | undefined>();
// @ts-expect-error There is no such column.
flights.where('gate', 1);
// @ts-expect-error The column holds numbers.
flights.where('delay', 'long');

const untyped = await openRemote(new Blob([]), { fetch, headers: { authorization: 'x' } });
typeOf(untyped.at('rows').where('any', 1).slice(1)).is<RemotePart>();
typeOf(await (await openRemote<User[]>('users.eps')).at(0, 'name').value()).is<
  string | undefined
>();

const rows = await openRemote<eps.Table<Flight>>('flights.eps');
typeOf(await rows.where('origin', 'SFO').value()).is<Flight[]>();
