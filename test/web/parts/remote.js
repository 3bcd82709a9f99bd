// epserde/remote in Chromium, where the file is on another origin than the page, and in workerd.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { newFolder } from '../../package/support.js';
import { RangeServer } from '../../remote/server.js';
import { nameOf, usersFile } from '../../remote/users.js';
import { BUNDLERS, withPage, withTab, withWorker } from '../support.js';

const FILE = usersFile();
const ALLOWED = { 'access-control-allow-origin': '*' };
const EXPOSED = { ...ALLOWED, 'access-control-expose-headers': 'Content-Range, ETag' };

/** Users whose blocks are too far apart to share a request. */
const SPREAD = [10_000, 20_000, 30_000, 40_000];

async function withServer(work) {
  const server = await new RangeServer().listen();
  server.host(FILE);
  try {
    return await work(server);
  } finally {
    server.close();
  }
}

let pageCode;

/** A check that gets the calls of project/remote-page.js, and a server that adds these headers. */
const inPage = (headers, work) => async () =>
  withPage(await (pageCode ??= BUNDLERS.esbuild('remote-page.js')), {}, (url) =>
    withTab(async (tab) => {
      await tab.goto(url);
      const call =
        (name) =>
        (...args) =>
          tab.evaluate(([method, given]) => globalThis.remote[method](...given), [name, args]);
      await withServer((server) => {
        server.addedHeaders = headers;
        return work({ tab, server, open: call('open'), names: call('names') });
      });
    }),
  );

async function assertReads({ open, names }, source, options) {
  assert.deepEqual(await open(source, options), { value: undefined });
  assert.deepEqual(await names(7, 25_000), { value: [7, 25_000].map((id) => nameOf(id)) });
}

async function assertFails(outcome, cause, pattern) {
  const { code, message } = await outcome;
  assert.equal(code, `ERR_EPSERDE_${cause}`, message);
  assert.match(message, pattern);
}

/** Holds back the server's answers until so many requests are waiting. */
function holdUntil(server, count) {
  let release;
  const full = new Promise((resolve) => (release = resolve));
  const last = server.ranges.length + count;
  server.trap = ({ number }) => (number >= last ? release() : full);
}

const inChromium = {
  'sends no preflight, and sees a replaced file': inPage(EXPOSED, async (page) => {
    await assertReads(page, page.server.url);
    page.server.host(usersFile('USER'));
    await assertFails(page.names(40_000), 'REPLACED', /open it again/);
    assert.equal(page.server.preflights, 0);
  }),

  'sends a preflight for a header of its caller': inPage(
    { ...EXPOSED, 'access-control-allow-headers': 'Authorization' },
    async (page) => {
      await assertReads(page, page.server.url, { headers: { authorization: 'Bearer x' } });
      assert.ok(page.server.preflights > 0);
    },
  ),

  'needs byteLength if Content-Range is hidden, and no ETag': inPage(ALLOWED, async (page) => {
    await assertFails(page.open(page.server.url), 'NETWORK', /Expose-Headers.*byteLength/);
    await assertReads(page, page.server.url, { byteLength: FILE.length });
    page.server.host(usersFile('USER'));
    await assertFails(page.names(40_000), 'REPLACED', /open it again/);
  }),

  'names CORS if the server has none': inPage({}, ({ open, server }) =>
    assertFails(open(`${server.url}?secret`), 'NETWORK', /^(?!.*secret).*CORS/),
  ),

  'names compression, though Content-Encoding is hidden': inPage(
    { ...EXPOSED, 'content-encoding': 'gzip' },
    ({ open, server }) =>
      assertFails(open(server.host(gzipSync(FILE))), 'NETWORK', /no compression/),
  ),

  'sends ranges of a cacheable file side by side': inPage(
    { ...EXPOSED, 'cache-control': 'public, max-age=31536000, immutable' },
    async ({ open, names, server }) => {
      // A request that the browser queued would leave the others to stall.
      await open(server.url, { timeout: 3000 });
      await names(...SPREAD.map((id) => id - 5000));
      const before = server.ranges.length;
      holdUntil(server, SPREAD.length);
      assert.deepEqual(await names(...SPREAD), { value: SPREAD.map((id) => nameOf(id)) });
      const sent = server.ranges.slice(before).map(String);
      assert.deepEqual(sent, [...new Set(sent)]);
    },
  ),

  'takes a relative URL as fetch does': inPage({}, async (page) => {
    // The page moves to the file's origin, where its base is not its own folder.
    const address = new URL('/app/', page.server.url).href;
    const body = `<link rel="icon" href="data:,"><base href="/data/"><body><script type="module">${await pageCode}</script>`;
    await page.tab.route(address, (route) =>
      route.fulfill({ contentType: 'text/html; charset=utf-8', body }),
    );
    await page.tab.goto(address);
    await assertReads(page, 'file.eps?v=1');
    assert.equal(page.server.path, '/data/file.eps?v=1');
  }),

  'reads a picked File, until it changes on disk': inPage({}, async (page) => {
    const picked = path.join(newFolder('picked-'), 'users.eps');
    fs.writeFileSync(picked, FILE);
    fs.utimesSync(picked, 1e9, 1e9);
    await page.tab.setInputFiles('input', picked);
    await assertReads(page);
    fs.writeFileSync(picked, usersFile('USER'));
    assert.deepEqual(await page.names(7), { value: [nameOf(7)] });
    await assertFails(page.names(40_000), 'REPLACED', /users\.eps/);
    fs.rmSync(picked);
    await assertFails(page.names(30_000), 'REPLACED', /users\.eps/);
  }),
};

let workerCode;

/** A check that gets a function which asks project/remote-worker.js, once that has opened its file. */
const inWorker = (work) => () =>
  withServer(async (server) => {
    const code = await (workerCode ??= BUNDLERS.esbuild('remote-worker.js'));
    await withWorker(code, { bindings: { FILE_URL: server.url } }, async (get) => {
      await get('/?user=0');
      await work(server, get);
    });
  });

async function assertServes(get, ids) {
  const answers = await Promise.all(ids.map((id) => get(`/?user=${id}`)));
  assert.deepEqual(
    answers.map(({ name }) => name),
    ids.map((id) => nameOf(id)),
  );
}

const MANY = Array.from({ length: 24 }, (_, i) => 4000 * (1 + (i % 12)));
const slowly = () => new Promise((resolve) => setTimeout(resolve, 30));

const inWorkerd = {
  'serves many requests at once from one file, and one cache': inWorker(async (server, get) => {
    server.trap = slowly;
    await assertServes(get, MANY);
    const sent = server.ranges.length;
    await assertServes(get, MANY);
    assert.equal(server.ranges.length, sent);
  }),

  'goes on after requests that end in mid-read': inWorker(async (server, get) => {
    const sent = server.ranges.length;
    server.trap = () => true;
    await Promise.all(MANY.map((id) => get(`/?leave&user=${id}`)));
    assert.ok(server.ranges.length > sent);
    server.trap = undefined;
    await assertServes(get, MANY);
  }),

  'goes on when another copy of the file answers': inWorker(async (server, get) => {
    server.addedHeaders = { etag: '"of a copy"' };
    server.trap = slowly;
    await assertServes(get, MANY);
  }),
};

const titled = (runtime, checks) =>
  Object.entries(checks).map(([title, check]) => [`${runtime} ${title}`, check]);

export const remote = Object.fromEntries([
  ...titled('Chromium', inChromium),
  ...titled('workerd', inWorkerd),
]);
