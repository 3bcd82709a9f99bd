// Stores the cities, bundles the two pages that read them, and serves all to this machine alone.
//
//   npm run start:browser [-- PORT]
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import * as eps from 'epserde';
import { build } from 'rolldown';
import { sortedCities } from '../city-data.js';

const read = (name) => fs.readFileSync(path.join(import.meta.dirname, name));

async function bundle(name) {
  const input = path.join(import.meta.dirname, name);
  const { output } = await build({
    input,
    platform: 'browser',
    write: false,
    output: { minify: true },
  });
  return Buffer.from(output[0].code);
}

// The rows are in order of name, so those of one search lie together.
const cities = sortedCities();
const Cities = eps.table(
  { name: eps.string, country: eps.string, lat: eps.f64, lng: eps.f64 },
  { index: ['name'] },
);

const FILES = new Map([
  ['/', ['text/html', read('index.html')]],
  ['/remote.html', ['text/html', read('remote.html')]],
  ['/style.css', ['text/css', read('style.css')]],
  ['/page.js', ['text/javascript', await bundle('page.js')]],
  ['/remote.js', ['text/javascript', await bundle('remote.js')]],
  // These are the bytes that `store` writes to a file. The first is the file of `npm start`.
  ['/cities.eps', ['application/octet-stream', eps.any.serialize(cities, { trailer: true })]],
  ['/table.eps', ['application/octet-stream', Cities.serialize(cities, { trailer: true })]],
]);

/** Sends one range, in the form that epserde/remote asks for, or else the whole body. */
function send(response, body, range) {
  const match = /^bytes=(\d+)-(\d+)$/.exec(range ?? '');
  if (match === null) return response.end(body);
  const [first, last] = [Number(match[1]), Math.min(Number(match[2]), body.length - 1)];
  if (first > last)
    return response.writeHead(416, { 'content-range': `bytes */${body.length}` }).end();
  response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${body.length}` });
  return response.end(body.subarray(first, last + 1));
}

const server = http.createServer((request, response) => {
  const [type, body] = FILES.get(request.url.split('?')[0]) ?? [];
  if (body === undefined) response.writeHead(404).end();
  else send(response.setHeader('content-type', type), body, request.headers.range);
});

// With port 0, the system picks one that is free.
server.listen(Number(process.argv[2] ?? 0), '127.0.0.1', () => {
  const url = `http://127.0.0.1:${server.address().port}/`;
  console.log(`Open ${url} or ${url}remote.html in a browser. Ctrl+C stops.`);
});
