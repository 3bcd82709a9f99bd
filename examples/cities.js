// Stores a real data set, then answers a query from a new process: once by mapping the file, and
// once by parsing the same data as JSON. The very same code runs on both values.
//
//   npm start [-- CITY]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';
import { sortedCities } from './city-data.js';

const OPENERS = {
  'eps.any': (file) => eps.any.mmap(file).uncase(),
  'JSON.parse': (file) => JSON.parse(fs.readFileSync(file, 'utf8')),
};

/** A binary search, written for an ordinary array. */
function citiesNamed(cities, name) {
  let low = 0;
  for (let high = cities.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (cities[middle].name < name) low = middle + 1;
    else high = middle;
  }
  let end = low;
  while (cities[end]?.name === name) end++;
  return cities.slice(low, end).sort((a, b) => b.lat - a.lat);
}

function answerQuery(opener, file, name) {
  const memoryBefore = process.memoryUsage.rss();
  const start = performance.now();
  const cities = OPENERS[opener](file);
  const opened = performance.now();
  const answer = citiesNamed(cities, name);
  const queryMs = performance.now() - opened;
  const memory = process.memoryUsage.rss() - memoryBefore;
  console.log(JSON.stringify({ answer, openMs: opened - start, queryMs, memory }));
}

function inNewProcess(opener, file, name) {
  const args = [fileURLToPath(import.meta.url), '--child', opener, file, name];
  return {
    opener,
    size: fs.statSync(file).size,
    ...JSON.parse(execFileSync(process.execPath, args)),
  };
}

function printRow(first, ...cells) {
  console.log(first.padEnd(12) + cells.map((cell) => cell.padStart(14)).join(''));
}

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const milliseconds = (ms) => `${ms.toFixed(2)} ms`;

function compare(folder, name) {
  const cities = sortedCities();
  const [stored, json] = [path.join(folder, 'cities.eps'), path.join(folder, 'cities.json')];
  eps.any.store(stored, cities);
  fs.writeFileSync(json, JSON.stringify(cities));

  const runs = [inNewProcess('eps.any', stored, name), inNewProcess('JSON.parse', json, name)];
  const [{ answer }, { answer: expected }] = runs;
  if (JSON.stringify(answer) !== JSON.stringify(expected)) throw new Error('The answers differ');

  console.log(`Stored ${cities.length.toLocaleString('en')} cities (GeoNames, CC BY 4.0).`);
  console.log(`${answer.length} of them are called ${JSON.stringify(name)}, from north to south:`);
  for (const { country, lat, lng } of answer) console.log(`  ${country}  ${lat}, ${lng}`);
  console.log();
  printRow('', 'file', 'first open', 'query', 'added memory');
  for (const { opener, size, openMs, queryMs, memory } of runs) {
    printRow(
      opener,
      megabytes(size),
      milliseconds(openMs),
      milliseconds(queryMs),
      megabytes(memory),
    );
  }
}

const [first = 'Valencia', ...rest] = process.argv.slice(2);
if (first === '--child') {
  answerQuery(...rest);
} else {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-cities-'));
  try {
    compare(folder, first);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
