// Serves one file by ranges, in a process of its own. For each message, it tells its parent what was
// asked of it since the last one, and takes the message as the milliseconds to add to each request.
import fs from 'node:fs';
import http from 'node:http';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const file = process.argv[2];
const { size } = fs.statSync(file);
let delay = 0;
let cost = { requests: 0, 'round trips': 0, fetched: 0 };
/** The longest chain so far of answers that each came before the next request. */
let answered = 0;

const server = http.createServer(async (request, response) => {
  const [range, first = 0, last] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range) ?? [];
  const [start, end] = [Number(first), Math.min(last ? Number(last) : Infinity, size - 1)];
  const trip = answered + 1;
  cost.requests++;
  cost['round trips'] = Math.max(cost['round trips'], trip);
  cost.fetched += end + 1 - start;
  if (delay > 0) await sleep(delay);
  answered = Math.max(answered, trip);
  response.writeHead(range ? 206 : 200, {
    'content-length': end + 1 - start,
    ...(range && { 'content-range': `bytes ${start}-${end}/${size}` }),
  });
  await pipeline(fs.createReadStream(file, { start, end, highWaterMark: 2 ** 20 }), response);
});

process.on('message', (next) => {
  process.send(cost);
  [delay, answered, cost] = [next, 0, { requests: 0, 'round trips': 0, fetched: 0 }];
});
process.on('disconnect', () => process.exit());
server.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}/`));
