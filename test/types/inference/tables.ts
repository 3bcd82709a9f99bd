import * as eps from 'epserde';
import { typeOf, valuesOf } from './expect.js';

// Each export must have a type that a project's declarations can name.
export const Flights = eps.table(
  {
    id: eps.u64,
    at: eps.date,
    origin: eps.string,
    delay: eps.option(eps.i32),
    late: eps.bool,
    kind: eps.enum('t::Kind', { cargo: null, charter: null }),
    tags: eps.vec(eps.string),
    gate: eps.optional(eps.string),
  },
  { index: ['origin', 'at'] },
);

interface Flight {
  id: bigint;
  at: Date;
  origin: string;
  delay: number | null;
  late: boolean;
  kind: 'cargo' | 'charter';
  tags: string[];
  gate?: string;
}

valuesOf(Flights).are<Flight[], eps.Table<Flight>>();

// @ts-expect-error An index is on a column.
eps.table({ id: eps.u32 }, { index: ['name'] });
// @ts-expect-error A column is a type.
eps.table({ id: 'u32' });
// @ts-expect-error A default has its column's type.
eps.table({ id: eps.u32 }, { defaults: { id: 'none' } });

declare const flight: Flight;
declare const pages: AsyncIterable<Flight[]>;
Flights.store('a', [flight, [flight], { ...flight, id: 1 }]);
Flights.store('a', new Set([flight]));
void Flights.storeAsync('a', pages);
// @ts-expect-error A row lacks columns.
Flights.store('a', [{ id: 1 }]);
// @ts-expect-error One row is no table.
Flights.store('a', flight);

export const flights = Flights.mmap('a').uncase();
typeOf(flights.at(0)).is<Flight | undefined>();
typeOf(flights.sortedBy('at').slice(1)).is<eps.Table<Flight>>();
typeOf(eps.toFull(flights)).is<Flight[]>();
// @ts-expect-error
flights.sortedBy('departure');

export const found = flights.where('origin', 'SFO').where('origin', { prefix: 'S', lt: 'T' });
typeOf(found).is<eps.Table<Flight>>();
flights.where('id', 1).where('id', { gte: 1n, lt: undefined });
flights.where('at', new Date()).where('at', { gt: new Date() });
flights.where('delay', null).where('gate', null).where('gate', { prefix: 'A' });
flights.where('late', true).where('kind', 'cargo').where('kind', { prefix: 'c' });
// @ts-expect-error There is no such column.
flights.where('departure', 1);
// @ts-expect-error The value has another type.
flights.where('origin', 7);
// @ts-expect-error A date is not its milliseconds.
flights.where('at', { gte: 0 });
// @ts-expect-error Only strings have prefixes.
flights.where('delay', { prefix: '1' });
// @ts-expect-error Nulls are in no range.
flights.where('delay', { gt: null });
// @ts-expect-error There is no such test.
flights.where('delay', { above: 1 });
// @ts-expect-error There is no such variant.
flights.where('kind', 'glider');
// @ts-expect-error The column has no nulls.
flights.where('origin', null);

export const selected = flights.select('origin', 'gate');
typeOf(selected).is<eps.Table<{ origin: string; gate?: string }>>();
// @ts-expect-error The column was left out.
selected.where('delay', 1);
// @ts-expect-error
flights.select('origin', 'departure');

export const delays = flights.field('delay');
typeOf(delays).is<eps.Seq<number | null>>();
typeOf(flights.field('gate')).is<eps.Seq<string | undefined>>();
// @ts-expect-error
flights.field('departure');

export const batches = [...flights.batches()];
export const { columns } = batches[0]!;
export const { origin, delay } = columns;
typeOf(batches).is<eps.RowBatch<Flight>[]>();
typeOf(origin.values[origin.codes[0]!]).is<string | undefined>();
typeOf(columns.kind.values).is<readonly ('cargo' | 'charter')[]>();
typeOf([columns.at.values[0], columns.late.values[0], delay.values[0]]).is<
  (number | undefined)[]
>();
typeOf(columns.id.values[0]).is<bigint | undefined>();
typeOf(columns.tags.values[0]).is<string[] | undefined>();
typeOf([delay.valid, columns.gate.valid]).is<Uint8Array[]>();
// @ts-expect-error The column has no nulls.
void origin.valid;
// @ts-expect-error Numbers have no codes.
void delay.codes;
// @ts-expect-error The numbers are the file's.
delay.values[0] = 1;

export const People = eps.tableOf([{ id: 1, name: 'Ada' }], { index: ['id'] });
valuesOf(People).are<{ id: number; name: string }[], eps.Table<{ id: number; name: string }>>();
valuesOf(eps.tableOf([[flight]])).are<Flight[], eps.Table<Flight>>();
// @ts-expect-error
eps.tableOf([flight], { index: ['departure'] });
// @ts-expect-error A stream can be read only once.
eps.tableOf(pages);

export const Airline = eps.struct('t::Airline', { name: eps.string, flights: Flights });
typeOf(Airline.mmap('a').uncase().flights).is<eps.Table<Flight>>();

export function Log<T extends eps.AnyType>(entry: T) {
  return eps.table({ at: eps.date, entry });
}

export function latest<Row extends { at: Date }>(table: eps.Table<Row>) {
  return table.sortedBy('at').slice(-10);
}

export const where = flights.where.bind(flights);
