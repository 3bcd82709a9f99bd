import fs from 'node:fs';

/** A search by prefix gives this many cities at most: the first in the order of their names. */
export const LIMIT = 10;

const weigh = ({ id, name, lat, lng, country, admin1, admin2 }) =>
  id +
  name.charCodeAt(name.length - 1) +
  name.length +
  lat.length +
  lng.length +
  country.charCodeAt(0) +
  admin1.length +
  admin2.length;

/** Answers the queries of a file, and prints a sum that depends on each field of each city found. */
export function serve(file, { byId, byPrefix }) {
  let sum = 0;
  for (const query of JSON.parse(fs.readFileSync(file, 'utf8'))) {
    if (typeof query === 'number') sum += weigh(byId(query));
    else for (const city of byPrefix(query)) sum += weigh(city);
  }
  console.log(sum);
}
