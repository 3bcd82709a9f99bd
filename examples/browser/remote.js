// Searches a table of cities that stays on the server. Each search fetches the blocks that it lacks.
import { openRemote } from 'epserde/remote';
import { MAX_ROWS, element, showCities, startPage, typedPrefix } from './view.js';

let searches = 0;

function showCost({ stats }) {
  const kilobytes = Math.round(stats.bytes / 1000).toLocaleString('en');
  element('file').textContent = `Fetched ${kilobytes} kB in ${stats.requests} requests so far.`;
}

async function search(cities) {
  // Answers come in any order, and only that of the latest search may be shown.
  const number = ++searches;
  const start = performance.now();
  const prefix = typedPrefix();
  const found = prefix === '' ? cities : cities.where('name', { prefix });
  try {
    const [rows, count] = await Promise.all([found.slice(0, MAX_ROWS).value(), found.length()]);
    if (number === searches) showCities(rows, count, start);
  } catch (error) {
    if (number === searches) {
      element('search').textContent = `The search failed: ${error.message}`;
      element('cities').replaceChildren();
    }
  }
  showCost(cities);
}

await startPage(() => openRemote('table.eps'), search);
