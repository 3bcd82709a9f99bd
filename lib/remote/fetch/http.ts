// Fetches ranges over HTTP. Nothing that the server says is trusted, and nothing that the caller gave is
// repeated in an error: the runtime's own errors quote URLs and headers, so they are not passed on.

import { failure } from '../../support/errors.js';
import { type Answer, type Origin, PassingFailure, type Request, replaced } from './origin.js';

export interface HttpOptions {
  /** Headers for every request, such as `Authorization`. No error shows them. */
  headers?: ConstructorParameters<typeof Headers>[0] | undefined;
  /** Takes the place of the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** The size of the file, for a server that hides `Content-Range` from other origins. */
  byteLength?: number | undefined;
}

const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];

const IN_BROWSER = 'indexedDB' in globalThis;

/** A browser's own cache makes ranges of one URL wait for each other, and may hold those of an older file. */
const CACHING = IN_BROWSER ? { cache: 'no-store' as const } : {};

const UNCOMPRESSED = 'serve the file as application/octet-stream, with no compression';

/** A browser does not tell a page why it refused an answer. */
const NO_ANSWER = IN_BROWSER
  ? `the server cannot be reached, refuses this origin by CORS, or compresses the file; allow the origin, and ${UNCOMPRESSED}`
  : 'the server cannot be reached';

function checkedUrl(given: string | URL, hasOwnFetch: boolean): URL {
  const page = globalThis as { document?: { baseURI?: string }; location?: { href?: string } };
  const base = page.document?.baseURI ?? page.location?.href;
  const url = URL.canParse(String(given), base) ? new URL(given, base) : undefined;
  if (url === undefined || !(hasOwnFetch || /^(https?|blob):$/.test(url.protocol)))
    throw failure(
      'INVALID_VALUE',
      'the source is no http or https URL; open a local file with mmap',
    );
  if (url.username !== '' || url.password !== '')
    throw failure('INVALID_VALUE', 'the URL holds a name or a password; pass them in headers');
  return url;
}

function checkedHeaders(given: HttpOptions['headers']): [string, string][] {
  try {
    const pairs: [string, string][] = [];
    new Headers(given).forEach((value, name) => pairs.push([name, value]));
    return pairs;
  } catch {
    throw failure('INVALID_VALUE', 'the option headers has a name or a value that HTTP forbids');
  }
}

/** The system's code for a failure, such as ECONNRESET, is the one part of it that is safe to show. */
function lostConnection(error: unknown, what: string): Error {
  const { code, cause } = (error ?? {}) as { code?: unknown; cause?: { code?: unknown } };
  const known = [cause?.code, code].find((each) => /^[A-Z][A-Z_]{1,40}$/.test(String(each)));
  return new PassingFailure(known === undefined ? what : `${what} (${String(known)})`);
}

function refusal({ status, headers }: Response): Error {
  const fault = `the server answered with the status ${status}`;
  if (PASSING_STATUSES.includes(status))
    return new PassingFailure(fault, 1000 * (Number(headers.get('retry-after')) || 0));
  const isDenied = status === 401 || status === 403;
  const cure = isDenied
    ? 'check the headers, and that a signed URL has not expired'
    : 'check the URL';
  return failure('NETWORK', `${fault}; ${cure}`);
}

/** The body, or `undefined` as soon as it passes `limit`. */
async function readBody(
  { body }: Response,
  limit: number,
  onBytes: Request['onBytes'],
): Promise<Uint8Array | undefined> {
  const bytes = new Uint8Array(limit);
  const reader = body?.getReader();
  let length = 0;
  try {
    for (let next = await reader?.read(); next?.done === false; next = await reader!.read()) {
      const chunk = next.value as Uint8Array;
      onBytes(chunk.length);
      if (chunk.length > limit - length) return undefined;
      bytes.set(chunk, length);
      length += chunk.length;
    }
  } catch (error) {
    throw lostConnection(error, 'the answer broke off, or could not be decompressed');
  } finally {
    reader?.releaseLock();
  }
  return bytes.subarray(0, length);
}

/** A server may answer with all of a file that is no longer than the range. */
async function wholeFile(response: Response, { start, end, onBytes }: Request): Promise<Answer> {
  // A server may send its home page in place of a file that is gone.
  if (start > 0)
    throw failure('NETWORK', 'the server has stopped answering by ranges; the file may be gone');
  const bytes = await readBody(response, end, onBytes);
  if (bytes !== undefined) return { bytes, size: bytes.length };
  throw failure(
    'NETWORK',
    `the server ignores Range, and sends the whole file; use one that supports ranges, and ${UNCOMPRESSED}`,
  );
}

/** The size of the file, by the `Content-Range` of an answer, which must be that of the request. */
function sizeIn(range: string | null, { start, end, size: known }: Request): number {
  if (range === null) {
    if (known !== undefined) return known;
    throw failure(
      'NETWORK',
      'the answer shows no Content-Range; add it to Access-Control-Expose-Headers, or pass the option byteLength',
    );
  }
  const [, first, last, total] = /^bytes (\d+)-(\d+)\/(\d{1,15}|\*)$/i.exec(range) ?? [];
  const size = total === '*' ? known : Number(total);
  if (size === undefined)
    throw failure('NETWORK', 'the server does not say the size; pass the option byteLength');
  // An answer of another size is of another file, which the caller reports.
  const stop = Math.min(end, size);
  if (Number(first) === start && Number(last) === stop - 1 && start < stop) return size;
  throw failure('NETWORK', `the answer's Content-Range is not the range that was asked for`);
}

async function partOfFile(response: Response, request: Request): Promise<Answer> {
  const { headers } = response;
  if (!/^(identity)?$/i.test(headers.get('content-encoding') ?? ''))
    throw failure('NETWORK', `the server sends a range of the compressed file; ${UNCOMPRESSED}`);
  const size = sizeIn(headers.get('content-range'), request);
  const length = Math.min(request.end, size) - request.start;
  const bytes = await readBody(response, length, request.onBytes);
  const fault = `than the range of ${length} bytes, so the server may be compressing it; ${UNCOMPRESSED}`;
  if (bytes === undefined) throw failure('NETWORK', `the answer is longer ${fault}`);
  if (bytes.length < length) throw new PassingFailure(`the answer is shorter ${fault}`);
  const tag = headers.get('etag');
  return { bytes, size, version: tag === null || tag.startsWith('W/') ? undefined : tag };
}

/** Some servers refuse a first range that passes the end of a small file, and say its size. */
function pastTheEnd({ headers }: Response, request: Request): Answer {
  if (request.size !== undefined) throw replaced();
  const size = Number(/^bytes \*\/(\d{1,15})$/i.exec(headers.get('content-range') ?? '')?.[1]);
  if (size < request.end) return { bytes: new Uint8Array(0), size };
  throw failure('NETWORK', 'the server refuses the range (416); pass the option byteLength');
}

export function httpOrigin(given: string | URL, options: HttpOptions): Origin {
  const url = checkedUrl(given, options.fetch !== undefined);
  const headers = checkedHeaders(options.headers);
  const send = options.fetch ?? fetch;
  return {
    name: url.href.replace(/[?#].*/s, ''),
    size: options.byteLength,
    isSilent: false,
    async read(request: Request): Promise<Answer> {
      // This form of range is the only one that a browser sends with no preflight.
      const range = `bytes=${request.start}-${request.end - 1}`;
      const init = { headers: { ...Object.fromEntries(headers), range }, signal: request.signal };
      let response: Response;
      try {
        response = await send(url.href, { ...init, ...CACHING });
      } catch (error) {
        throw lostConnection(error, NO_ANSWER);
      }
      try {
        if (response.status === 206) return await partOfFile(response, request);
        if (response.status === 200) return await wholeFile(response, request);
        if (response.status === 416) return pastTheEnd(response, request);
        throw refusal(response);
      } finally {
        response.body?.cancel().catch((): void => {});
      }
    },
  };
}
