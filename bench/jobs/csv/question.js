// For each airport of origin: the total delay of its late flights of at least this many miles.
export const LEAST_DISTANCE = 500;

/** Adds a batch to the totals. Row i's airport is `origins[codes[i]]`. */
export function addBatch(totals, { length, delays, distances, codes, origins }) {
  const sums = new Float64Array(origins.length);
  for (let i = 0; i < length; i++)
    if (delays[i] > 0 && distances[i] >= LEAST_DISTANCE) sums[codes[i]] += delays[i];
  for (let code = 0; code < sums.length; code++)
    if (sums[code] > 0) totals.set(origins[code], (totals.get(origins[code]) ?? 0) + sums[code]);
}

export const print = (totals) => console.log([...totals].map(String).toSorted().join(' '));
