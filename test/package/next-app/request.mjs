// Starts the standalone server on this machine alone, and has it do the job.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout } from 'node:timers/promises';

const HOSTNAME = '127.0.0.1';

// Next takes the port 0 to mean 3000.
const probe = net.createServer().listen(0, HOSTNAME);
await once(probe, 'listening');
const PORT = probe.address().port;
await once(probe.close(), 'close');

Object.assign(process.env, { HOSTNAME, PORT });
await import('./server.js');

let response;
for (let tries = 0; response === undefined && tries < 600; tries++) {
  response = await fetch(`http://${HOSTNAME}:${PORT}/job`, { method: 'POST' }).catch(() =>
    setTimeout(100),
  );
}
assert.equal(await response?.text(), 'done');
process.exit();
