import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import * as eps from 'epserde';
import { openRemote } from 'epserde/remote';
import { failure } from '../support/errors.js';
import { range } from '../table/support.js';
import { useServer } from './server.js';
import { stored } from './support.js';

const Numbers = eps.vec(eps.u32);
const FILE = stored(Numbers, Uint32Array.from(range(500_000, Number)));
const SMALL = stored(Numbers, [1, 2, 3]);

const network = (message) => failure('NETWORK', { message });

/** Writes until the client hangs up, and gives the number of bytes. */
async function flood(response, status, headers) {
  let [sent, isOpen] = [0, true];
  const closed = once(response, 'close').then(() => (isOpen = false));
  response.writeHead(status, headers);
  for (const piece = FILE.subarray(0, 2 ** 16); sent < 2 ** 30; sent += piece.length) {
    if (!response.write(piece)) await Promise.race([once(response, 'drain'), closed]);
    if (!isOpen) break;
  }
  return sent;
}

describe('a file over HTTP', () => {
  const server = useServer();
  const open = (options, bytes = FILE) => openRemote(server().host(bytes), options);
  const trapped = (trap, options, bytes) => ((server().trap = trap), open(options, bytes));

  it("is fetched by plain ranges, with the caller's headers, and counts them", async () => {
    const file = await open({ headers: new Headers({ Authorization: 'Bearer x', Range: 'no' }) });
    assert.equal(await file.at(250_000).value(), 250_000);
    const { ranges, headers } = server();
    assert.equal(headers.authorization, 'Bearer x');
    // These would need a preflight.
    assert(!('if-match' in headers) && !('if-range' in headers));
    const bytes = ranges.reduce((sum, [start, end]) => sum + end - start, 0);
    assert.deepEqual(file.stats, { requests: 3, bytes });
  });

  it("goes through the caller's fetch, and follows a redirect", async () => {
    const urls = [];
    const fetchFile = (url, init) => (urls.push(url), fetch(server().host(SMALL), init));
    server().trap = (answer) => {
      if (answer.number === 1)
        Object.assign(answer, { status: 302, headers: { location: '/moved' } });
    };
    const file = await openRemote(new URL('s3://bucket/key'), { fetch: fetchFile });
    assert.deepEqual([await file.length(), urls], [3, ['s3://bucket/key']]);
  });

  describe('from a server that', () => {
    for (const [what, status, message] of [
      ['ignores Range, and sends without end', 200, /ignores Range/],
      ['sends more than the range', 206, /longer than the range/],
      ['sends an error page without end', 404, /status 404/],
    ]) {
      it(`${what}, is left at once`, async () => {
        let sending;
        const trap = ({ response, headers }) =>
          Boolean((sending = flood(response, status, headers)));
        await assert.rejects(trapped(trap), network(message));
        assert((await sending) < 2 ** 25);
      });
    }

    it('sends all of a small file, even compressed, is read', async () => {
      const gzipped = {
        status: 200,
        headers: { 'content-encoding': 'gzip' },
        body: gzipSync(SMALL),
      };
      const file = await trapped((answer) => void Object.assign(answer, gzipped));
      assert.deepEqual([await file.at(2).value(), file.stats.requests], [3, 1]);
    });

    it('refuses a range past the end of a small file, is asked again', async () => {
      const trap = (answer) => {
        const headers = { 'content-range': `bytes */${SMALL.length}` };
        if (answer.end > SMALL.length) Object.assign(answer, { status: 416, headers, body: '' });
      };
      assert.equal(await (await trapped(trap, {}, SMALL)).at(0).value(), 1);
      server().trap = undefined;
      await assert.rejects(open({}, Buffer.alloc(0)), failure('TRUNCATED', { message: /empty/ }));
    });

    it('sends ranges of the compressed file is named as the cause', async () => {
      const url = server().host(gzipSync(FILE));
      server().trap = ({ headers }) => void (headers['content-encoding'] = 'gzip');
      await assert.rejects(openRemote(url), network(/range of the compressed file/));
    });

    it('sends its home page for a file that is gone is not blamed for ranges', async () => {
      const file = await open();
      server().trap = (answer) => void Object.assign(answer, { status: 200, body: '<html>' });
      await assert.rejects(file.at(250_000).value(), network(/may be gone/));
    });

    it('hides Content-Range needs the size from the caller', async () => {
      const trap = (answer) => void (answer.headers = {});
      await assert.rejects(trapped(trap), network(/Access-Control-Expose-Headers.*byteLength/));
      assert.equal(await (await open({ byteLength: FILE.length })).at(300_000).value(), 300_000);
      server().trap = undefined;
      await assert.rejects(open({ byteLength: FILE.length - 1 }), failure('INVALID_VALUE'));
    });

    it('lies in Content-Range is refused', async () => {
      for (const lie of ['1-65536/900000', '0-99/900000', '0-65535/1e30', '0-65535/0', 'x'])
        await assert.rejects(
          trapped(({ headers }) => void (headers['content-range'] = `bytes ${lie}`)),
          network(/not the range/),
        );
    });

    it('claims a petabyte costs no more than an open', async () => {
      const trap = (answer) => {
        const { start, end } = answer;
        const headers = { 'content-range': `bytes ${start}-${end - 1}/${1e15 - 1}` };
        Object.assign(answer, { status: 206, headers, body: FILE.subarray(0, end - start) });
      };
      await assert.rejects(trapped(trap), failure('TRUNCATED', { message: /no trailer/ }));
      assert.equal(server().ranges.length, 2);
    });

    it('sends other bytes than it says fails a checksum', async () => {
      const file = await open();
      server().trap = (answer) => {
        if (answer.body.length >= 2 ** 16) answer.body = FILE.subarray(0, answer.body.length);
      };
      await assert.rejects(file.at(250_000).value(), failure('CHECKSUM', { field: '[250000]' }));
    });
  });

  describe('that fails for a while', () => {
    const FAILURES = {
      'a status of 503': (answer) => void (answer.status = 503),
      'a reset': ({ response }) => Boolean(response.destroy()),
      'a short answer': (answer) => void (answer.body = answer.body.subarray(1)),
      'a cut answer': ({ response, headers, body }) => {
        response.writeHead(206, { ...headers, 'content-length': body.length });
        return response.write(body.subarray(1), () => response.destroy()) || true;
      },
      'a flipped bit': (answer) => void (answer.body = answer.body.with(99, answer.body[99] ^ 1)),
    };
    for (const [what, fail] of Object.entries(FAILURES)) {
      it(`is asked again after ${what}`, async () => {
        const file = await trapped((answer) => answer.number === 3 && fail(answer));
        assert.equal(await file.at(250_000).value(), 250_000);
        assert.deepEqual(server().ranges.at(-1), server().ranges[2]);
        assert(file.stats.requests > 3);
      });
    }

    it('is given up after four tries with growing pauses, and may be asked later @slow', async () => {
      const file = await open();
      const times = [];
      server().trap = (answer) => {
        Object.assign(answer, {
          status: 429,
          headers: times.length === 0 ? { 'retry-after': 1 } : {},
        });
        times.push(performance.now());
      };
      await assert.rejects(file.at(250_000).value(), network(/after 4 tries.*status 429/));
      [990, 290, 890].forEach((pause, i) => assert(times[i + 1] - times[i] >= pause));
      assert.equal(times.length, 4);
      server().trap = undefined;
      assert.equal(await file.at(250_000).value(), 250_000);
    });

    it('is not asked again after a status that will not pass', async () => {
      await assert.rejects(
        trapped((answer) => void (answer.status = 403)),
        network(/403.*expired/),
      );
      assert.equal(server().ranges.length, 1);
    });

    it('times out if it stalls or only drips, even in a fetch that ignores its signal @slow', async () => {
      const drip = async ({ response, headers }) => {
        for (response.writeHead(206, headers); !response.destroyed; await sleep(5))
          response.write('x');
        return true;
      };
      const never = () => new Promise(() => {});
      const opens = [
        trapped(drip, { timeout: 50 }),
        open({ timeout: 50, fetch: never }),
        openRemote({ byteLength: 99, slice: never }, { timeout: 50 }),
      ];
      await Promise.all(opens.map((each) => assert.rejects(each, network(/stalls for 50 ms/))));
    });
  });

  it('stops at an abort: in a request, in a pause, and from then on', async () => {
    for (const trap of [() => true, (answer) => void (answer.status = 503)]) {
      const controller = new AbortController();
      const file = await trapped(undefined, { signal: controller.signal });
      const reason = new Error('enough');
      let closed;
      server().trap = (answer) => {
        closed = once(answer.response, 'close');
        setTimeout(() => controller.abort(reason), 10);
        return trap(answer);
      };
      const isReason = (error) => error === reason;
      await assert.rejects(file.value(), isReason);
      await closed;
      const { requests } = file.stats;
      await assert.rejects(file.length(), isReason);
      await assert.rejects(open({ signal: controller.signal }), isReason);
      await sleep(200);
      assert.equal(file.stats.requests, requests);
    }
  });

  it("shows no part of a URL's query or of the headers in an error", async () => {
    const url = `${server().host(SMALL)}?signature=SECRET#SECRET`;
    const headers = { authorization: 'SECRET' };
    const quoting = (given, init) => {
      throw Object.assign(new Error(given), { cause: { code: JSON.stringify(init) } });
    };
    server().trap = ({ response }) => Boolean(response.writeHead(403, 'SECRET').end('SECRET'));
    const failures = await Promise.allSettled([
      openRemote(url, { headers }),
      openRemote(url, { headers, fetch: quoting }),
      openRemote(url, { headers: { authorization: 'SECRET\n\0' } }),
      openRemote(url, { headers: 'SECRET' }),
      openRemote(url.replace('//', '//me:SECRET@')),
      openRemote(url.replace('http:', '')),
      openRemote(new Request(url)),
    ]);
    for (const { reason } of failures) {
      assert(reason instanceof eps.EpserdeError, reason);
      assert.doesNotMatch(inspect(reason, { showHidden: true, depth: 9 }), /SECRET/);
    }
    assert.equal(failures[0].reason.file, server().url);
    server().trap = undefined;
    const file = await openRemote(url, { headers });
    assert.doesNotMatch(inspect(file, { showHidden: true, depth: 9 }), /SECRET/);
  });

  it('must be an ε-serde file with a trailer', async () => {
    const page = Buffer.from('<!doctype html><title>Sign in</title>');
    await assert.rejects(open({}, page), failure('INVALID_MAGIC', { file: server().url }));
    for (const bytes of [Numbers.serialize([1]), FILE.subarray(0, -1)])
      await assert.rejects(open({}, bytes), failure('TRUNCATED', { message: /no trailer/ }));
  });

  it('refuses wrong sources and options before any request', async () => {
    const wrong = failure('INVALID_VALUE');
    for (const source of [undefined, 7, {}, './file.eps', 'file:///file.eps', new Float64Array(9)])
      await assert.rejects(openRemote(source), wrong);
    const OPTIONS = [
      null,
      Numbers,
      { cache: 1 },
      { cacheBytes: -1 },
      { timeout: NaN },
      { fetch: 1 },
    ];
    for (const options of [...OPTIONS, { byteLength: 0.5 }, { signal: {} }])
      await assert.rejects(open(options), wrong);
    await assert.rejects(open({ type: 'u32' }), failure('INVALID_TYPE'));
    assert.deepEqual(server().ranges, []);
  });
});
