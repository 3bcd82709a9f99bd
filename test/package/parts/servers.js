// epserde/remote against real servers, each on 127.0.0.1.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import net from 'node:net';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { openRemote } from 'epserde/remote';
import { root } from '../../../scripts/run.js';
import { nameOf, usersFile } from '../../remote/users.js';
import { installed, newFolder } from '../support.js';

const nameIn = (file, id) => file.at('users', id, 'name').value();

/** `replace` puts other bytes at the URL. */
async function checkReading(url, replace) {
  const file = await openRemote(url);
  assert.equal(file.stats.requests, 2);
  assert.equal(await nameIn(file, 25_000), nameOf(25_000));
  assert.ok(file.stats.bytes < 2 ** 19);

  await replace(usersFile('USER'));
  assert.equal(await nameIn(file, 25_000), nameOf(25_000));
  await assert.rejects(nameIn(file, 40_000), { code: 'ERR_EPSERDE_REPLACED' });
  const next = await openRemote(url);
  assert.equal((await next.value()).users[40_000].name, nameOf(40_000, 'USER'));

  // A shorter file has nothing at that range.
  await replace(fs.readFileSync(path.join(root, 'test/format/released/trailer-1-inferred.eps')));
  await assert.rejects(nameIn(file, 45_000), { code: 'ERR_EPSERDE_REPLACED' });
  assert.ok((await (await openRemote(url)).keys()).includes('irregular'));
}

/** `work` gets the URL of the file on an nginx with this `location`, and its path. */
async function withNginx(location, work) {
  const folder = newFolder('nginx-');
  const finder = net.createServer().listen(0, '127.0.0.1');
  await once(finder, 'listening');
  const { port } = finder.address();
  await once(finder.close(), 'close');

  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  // Outside the location, it compresses .eps as PostScript, as many hosts do.
  const config = `daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log off;
      ${temporary.map((kind) => `${kind}_temp_path temporary;`).join(' ')}
      types { application/postscript eps; }
      gzip on;
      gzip_types application/postscript;
      server { listen 127.0.0.1:${port}; root .; ${location} }
    }`;
  fs.writeFileSync(path.join(folder, 'nginx.conf'), config);
  const stored = path.join(folder, 'users.eps');
  fs.writeFileSync(stored, usersFile());

  const server = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: 'inherit',
  });
  await once(server, 'spawn').catch(() => assert.fail('On Debian, run: apt-get install nginx'));
  try {
    // It writes this file once it listens.
    while (!fs.existsSync(path.join(folder, 'nginx.pid'))) {
      assert.equal(server.exitCode ?? server.signalCode, null, 'nginx has ended');
      await setTimeout(20);
    }
    await work(`http://127.0.0.1:${port}/users.eps`, stored);
  } finally {
    server.kill();
  }
}

function documentedLocation() {
  return /```nginx\n(.*?)```/s.exec(fs.readFileSync(path.join(root, 'docs/remote.md'), 'utf8'))[1];
}

export const nginx = {
  'with the block of the manual': () =>
    withNginx(documentedLocation(), async (url, stored) => {
      const { status, headers } = await fetch(url, { headers: { range: 'bytes=0-0' } });
      assert.equal(status, 206);
      assert.equal(headers.get('content-type'), 'application/octet-stream');
      assert.equal(headers.get('access-control-allow-origin'), '*');
      assert.equal(headers.get('access-control-expose-headers'), 'Content-Range, ETag');
      const withGzip = await openRemote(url, { headers: { 'accept-encoding': 'gzip' } });
      assert.equal(await nameIn(withGzip, 9000), nameOf(9000));
      await checkReading(url, (bytes) => fs.writeFileSync(stored, bytes));
    }),

  'with gzip for PostScript': () =>
    withNginx('', async (url) => {
      // With a range, fetch itself asks for no compression. A proxy on the way may ask for it.
      assert.equal(await nameIn(await openRemote(url), 9000), nameOf(9000));
      await assert.rejects(openRemote(url, { headers: { 'accept-encoding': 'gzip' } }), {
        code: 'ERR_EPSERDE_NETWORK',
        message: /no compression/,
      });
    }),
};

const requireTool = (name) => createRequire(import.meta.url)(installed('s3', name));

/** The account that s3rver is built with. */
const ACCOUNT = { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' };
const OBJECT = '/data/users.eps';

/** `work` gets the host of a store that holds the file, and a function that replaces it. */
async function withStore(work) {
  const store = new (requireTool('s3rver'))({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: newFolder('s3-'),
    configureBuckets: [{ name: 'data' }],
  });
  const host = `127.0.0.1:${(await store.run()).port}`;
  const put = async (body) =>
    assert.equal((await fetch(`http://${host}${OBJECT}`, { method: 'PUT', body })).status, 200);
  try {
    await put(usersFile());
    await work(host, put);
  } finally {
    store.httpServer.closeAllConnections();
    await store.close();
  }
}

function presigned(host, seconds) {
  const request = { host, service: 's3', path: `${OBJECT}?X-Amz-Expires=${seconds}` };
  return `http://${host}${requireTool('aws4').sign({ ...request, signQuery: true }, ACCOUNT).path}`;
}

/** s3rver checks when a signature of version 4 expires, but compares only those of version 2. */
function presignedV2(host, secret) {
  const Expires = Math.floor(Date.now() / 1000) + 600;
  const Signature = createHmac('sha1', secret)
    .update(`GET\n\n\n${Expires}\n${OBJECT}`)
    .digest('base64');
  const query = new URLSearchParams({ AWSAccessKeyId: ACCOUNT.accessKeyId, Expires, Signature });
  return `http://${host}${OBJECT}?${query}`;
}

const DENIED = { code: 'ERR_EPSERDE_NETWORK', message: /^(?!.*(Signature|S3RVER)).*403.*expired/ };

export const s3 = {
  'a presigned URL, and an object replaced in mid-read': () =>
    withStore((host, put) => checkReading(presigned(host, 600), put)),

  'a URL that expires in mid-read': () =>
    withStore(async (host) => {
      const file = await openRemote(presigned(host, 3));
      await setTimeout(3100);
      await assert.rejects(nameIn(file, 25_000), DENIED);
      assert.equal(file.stats.requests, 3);
    }),

  'a wrong signature': () =>
    withStore(async (host) => {
      const file = await openRemote(presignedV2(host, ACCOUNT.secretAccessKey));
      assert.equal(await nameIn(file, 25_000), nameOf(25_000));
      await assert.rejects(openRemote(presignedV2(host, 'another')), DENIED);
    }),
};
