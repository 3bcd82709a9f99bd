// What both pages show.

export const MAX_ROWS = 50;

export const element = (id) => document.getElementById(id);
export const since = (start) => `${(performance.now() - start).toFixed(1)} ms`;

/** Names are compared by their code units, and nearly all begin with a capital. */
export const typedPrefix = () =>
  element('name').value.replace(/^./u, (letter) => letter.toUpperCase());

function rowOf({ name, country, lat, lng }) {
  const row = document.createElement('tr');
  for (const text of [name, country, lat, lng]) row.insertCell().textContent = text;
  return row;
}

/** Shows the first of the `count` cities that a search found, which began at the time `start`. */
export function showCities(cities, count, start) {
  const found = `Found ${count.toLocaleString('en')} in ${since(start)}.`;
  element('search').textContent =
    count > MAX_ROWS ? `${found} These are the first ${MAX_ROWS}.` : found;
  element('cities').replaceChildren(...cities.map(rowOf));
}

/** Opens a file, and then searches it at once and after each key. */
export async function startPage(open, search) {
  try {
    const cities = await open();
    search(cities);
    element('name').addEventListener('input', () => search(cities));
    element('name').disabled = false;
    element('name').focus();
  } catch (error) {
    element('file').textContent = `Could not read the file: ${error.message}`;
  }
}
