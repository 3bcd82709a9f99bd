// Makes the file of `npm start`, bundles page.js, and serves both to this machine alone.
//
//   npm run start:browser [-- PORT]
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import * as eps from 'epserde';
import { build } from 'rolldown';
import { sortedCities } from '../city-data.js';

const { output } = await build({
  input: path.join(import.meta.dirname, 'page.js'),
  platform: 'browser',
  write: false,
  output: { minify: true },
});

const FILES = new Map([
  ['/', ['text/html', fs.readFileSync(path.join(import.meta.dirname, 'index.html'))]],
  ['/page.js', ['text/javascript', output[0].code]],
  // These are the bytes that eps.any.store writes to a file.
  [
    '/cities.eps',
    ['application/octet-stream', eps.any.serialize(sortedCities(), { trailer: true })],
  ],
]);

const server = http.createServer((request, response) => {
  const [type, body] = FILES.get(request.url.split('?')[0]) ?? [];
  if (body === undefined) response.writeHead(404).end();
  else response.setHeader('content-type', type).end(body);
});

// With port 0, the system picks one that is free.
server.listen(Number(process.argv[2] ?? 0), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}/ in a browser. Ctrl+C stops.`);
});
