// A server of one file by ranges, on 127.0.0.1. A test changes how it answers through `trap`.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';

export class RangeServer {
  /** The ranges that were asked for, each as `[start, end]`, and the headers of the last request. */
  ranges = [];
  headers;
  path;
  preflights = 0;
  /** Headers for every answer, such as those of CORS. */
  addedHeaders = {};
  /** Gets `{ status, headers, body, start, end, number, response }` before each answer, and may change it. If it returns true, it answers by itself. */
  trap;
  #file;
  #tag;
  #server = http.createServer((request, response) => this.#answer(request, response));

  async listen() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${this.#server.address().port}/file.eps`;
    return this;
  }

  /** Puts a file in the place of the last, and gives its URL. */
  host(bytes) {
    this.#file = bytes;
    this.#tag = `"${createHash('md5').update(bytes).digest('hex')}"`;
    return this.url;
  }

  close() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #answer(request, response) {
    if (request.method === 'OPTIONS') {
      this.preflights++;
      response.writeHead(204, this.addedHeaders).end();
      return;
    }
    const size = this.#file.length;
    const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range);
    const [start, end] = [Number(first), Math.min(Number(last) + 1, size)];
    this.headers = request.headers;
    this.path = request.url;
    const range = start < size ? `${start}-${end - 1}` : '*';
    const answer = {
      status: start < size ? 206 : 416,
      headers: { 'content-range': `bytes ${range}/${size}`, etag: this.#tag, ...this.addedHeaders },
      body: this.#file.subarray(start, end),
      start,
      end: Number(last) + 1,
      number: this.ranges.push([start, end]),
      response,
    };
    if ((await this.trap?.(answer)) === true) return;
    response.writeHead(answer.status, { 'content-length': answer.body.length, ...answer.headers });
    response.end(answer.body);
  }
}

/** Gives each test of the calling suite a server of its own, and returns a function that gives it. */
export function useServer() {
  let server;
  beforeEach(async () => (server = await new RangeServer().listen()));
  afterEach(() => server.close());
  return () => server;
}
