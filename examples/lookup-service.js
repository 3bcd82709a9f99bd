// From a CSV file to a service that finds cities by id, by the start of a name, and by latitude.
// The file is packed once. The service maps it, so it starts at once and holds no rows in its heap.
//
//   node examples/lookup-service.js [PORT]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';
import { sortedCities } from './city-data.js';

const PAGE_ROWS = 10;

/** Stands for the CSV file that you already have. */
function writeCsv(file) {
  const lines = sortedCities().map(
    ({ name, country, lat, lng }, i) =>
      `${i + 1},"${name.replaceAll('"', '""')}",${country},${lat},${lng}\n`,
  );
  fs.writeFileSync(file, `id,name,country,lat,lng\n${lines.join('')}`);
}

/** In a shell: npx epserde pack cities.csv cities.eps --index id --index name --index lat */
function pack(csv, file) {
  const command = fileURLToPath(
    new URL('dist/cli/main.js', import.meta.resolve('epserde/package.json')),
  );
  const indexes = ['id', 'name', 'lat'].flatMap((column) => ['--index', column]);
  execFileSync(process.execPath, [command, 'pack', csv, file, ...indexes], { stdio: 'inherit' });
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-cities-'));
const [csv, file] = [path.join(folder, 'cities.csv'), path.join(folder, 'cities.eps')];
process.on('exit', () => fs.rmSync(folder, { recursive: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
writeCsv(csv);
pack(csv, file);

const cities = eps.mmap(file).uncase();

/** The index counts the matches, and only the rows of the page are read. */
function firstPage(column, condition) {
  const found = cities.where(column, condition);
  return { count: found.length, rows: found.sortedBy(column).slice(0, PAGE_ROWS).toArray() };
}

/** The status and the body of the answer. */
function answer(url) {
  const [, route, query] = /^([^?]*)(.*)$/.exec(url);
  const id = /^\/cities\/(\d+)$/.exec(route)?.[1];
  if (id !== undefined) {
    const city = cities.where('id', Number(id)).at(0);
    return city === undefined ? [404, { error: 'no city has this id' }] : [200, city];
  }
  if (route !== '/cities') return [404, { error: 'ask for /cities or /cities/ID' }];
  const { prefix, south, north } = Object.fromEntries(new URLSearchParams(query));
  if (prefix !== undefined) return [200, firstPage('name', { prefix })];
  const [gte, lte] = [south, north].map((bound) => Number(bound || NaN));
  if (gte <= lte) return [200, firstPage('lat', { gte, lte })];
  return [400, { error: 'give a prefix, or the latitudes south and north' }];
}

const server = http.createServer((request, response) => {
  const [status, body] = answer(request.url);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});

// With port 0, the system picks one that is free.
server.listen(Number(process.argv[2] ?? 0), '127.0.0.1', () => {
  const address = `http://127.0.0.1:${server.address().port}/cities`;
  console.log(`Try these. Ctrl+C stops.
  ${address}/42
  ${address}?prefix=Spring
  ${address}?south=70&north=80`);
});
