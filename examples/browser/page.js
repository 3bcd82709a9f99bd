// Downloads the file of `npm start`, and searches it where it lies. Only the cities that the search
// touches are decoded.
import * as eps from 'epserde';
import { MAX_ROWS, element, showCities, since, startPage, typedPrefix } from './view.js';

/** The position of the first city that fails a test, which all before it pass. */
function partitionPoint(cities, isBefore) {
  let low = 0;
  for (let high = cities.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(cities[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

function search(cities) {
  const prefix = typedPrefix();
  const start = performance.now();
  const first = partitionPoint(cities, ({ name }) => name < prefix);
  const end = partitionPoint(cities, ({ name }) => name < prefix || name.startsWith(prefix));
  showCities(cities.slice(first, Math.min(end, first + MAX_ROWS)), end - first, start);
}

async function openCities() {
  let start = performance.now();
  const response = await fetch('cities.eps');
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const bytes = await response.arrayBuffer();
  const downloaded = `Downloaded ${(bytes.byteLength / 1e6).toFixed(1)} MB in ${since(start)}`;

  start = performance.now();
  const cities = eps.any.deserializeEps(bytes);
  const time = since(start);
  element('file').textContent =
    `${downloaded}, and opened its ${cities.length.toLocaleString('en')} cities in ${time}.`;
  return cities;
}

await startPage(openCities, search);
