// Downloads the file of `npm start`, and searches it where it lies. Only the cities that the search
// touches are decoded.
import * as eps from 'epserde';

const MAX_ROWS = 50;

const element = (id) => document.getElementById(id);
const since = (start) => `${(performance.now() - start).toFixed(1)} ms`;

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

function rowOf({ name, country, lat, lng }) {
  const row = document.createElement('tr');
  for (const text of [name, country, lat, lng]) row.insertCell().textContent = text;
  return row;
}

function search(cities) {
  // The names are in order of their code units, and nearly all begin with a capital.
  const prefix = element('name').value.replace(/^./u, (letter) => letter.toUpperCase());
  const start = performance.now();
  const first = partitionPoint(cities, ({ name }) => name < prefix);
  const end = partitionPoint(cities, ({ name }) => name < prefix || name.startsWith(prefix));
  const shown = cities.slice(first, Math.min(end, first + MAX_ROWS));
  const found = `Found ${(end - first).toLocaleString('en')} in ${since(start)}.`;
  element('search').textContent =
    end - first > MAX_ROWS ? `${found} These are the first ${MAX_ROWS}.` : found;
  element('cities').replaceChildren(...shown.map(rowOf));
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

try {
  const cities = await openCities();
  search(cities);
  element('name').addEventListener('input', () => search(cities));
  element('name').disabled = false;
  element('name').focus();
} catch (error) {
  element('file').textContent = `Could not read the file: ${error.message}`;
}
