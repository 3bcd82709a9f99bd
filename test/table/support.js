import * as eps from 'epserde';

export const range = (count, itemAt) => Array.from({ length: count }, (_, i) => itemAt(i));

/** The ε-copy of some rows. */
export const viewOf = (type, rows) => type.deserializeEps(type.serialize(rows));

/** A number from 0 up to `limit` that depends on `i` in no plain way. */
export const mix = (i, limit) => (Math.imul(i + 1, 0x9e3779b1) >>> 7) % limit;

export const FLIGHT_COLUMNS = {
  id: eps.u32,
  at: eps.date,
  origin: eps.string,
  delay: eps.option(eps.i32),
  late: eps.bool,
  kind: eps.enum('test::Kind', { scheduled: null, charter: null, cargo: null }),
  tags: eps.vec(eps.string),
};

export const flightAt = (i) => ({
  id: i,
  at: new Date(Date.UTC(2024, 0, 1) + 60_000 * mix(i, 500_000)),
  origin: ['SFO', 'SEA', 'LAX', 'Zürich', 'JFK'][mix(i, 5)],
  delay: i % 7 === 0 ? null : mix(i, 200) - 50,
  late: i % 3 === 0,
  kind: ['scheduled', 'charter', 'cargo'][mix(i, 3)],
  tags: range(i % 3, (k) => `tag ${mix(i + k, 9)}`),
});

/** The rows that batches hold, with each date as its milliseconds and each boolean as 0 or 1. */
export function rowsOfBatches(table) {
  return [...table.batches()].flatMap(({ length, columns }) =>
    range(length, (i) =>
      Object.fromEntries(
        Object.entries(columns).map(([name, { values, codes, valid }]) => [
          name,
          valid?.[i] === 0 ? null : values[codes ? codes[i] : i],
        ]),
      ),
    ),
  );
}

export function asInBatches(row) {
  const convert = (value) =>
    value instanceof Date || typeof value === 'boolean' ? Number(value) : (value ?? null);
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, convert(value)]));
}
