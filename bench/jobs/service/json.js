import fs from 'node:fs';
import { LIMIT, serve } from './serve.js';

const [file, queries] = process.argv.slice(2);
const cities = JSON.parse(fs.readFileSync(file, 'utf8'));
const ids = new Map();
for (const city of cities) ids.set(city.id, city);

/** The file is sorted by name. */
function byPrefix(prefix) {
  let [low, high] = [0, cities.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (cities[middle].name < prefix) low = middle + 1;
    else high = middle;
  }
  return cities.slice(low, low + LIMIT).filter(({ name }) => name.startsWith(prefix));
}

serve(queries, { byId: (id) => ids.get(id), byPrefix });
