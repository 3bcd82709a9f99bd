// Checks the source and the options of an open.

import { failure, invalidValue } from '../support/errors.js';
import { checkAsyncOptions, checkOption } from '../support/options.js';
import { Connection } from './fetch/connection.js';
import { type HttpOptions, httpOrigin } from './fetch/http.js';
import { type Origin, type Sliceable, blobOrigin, sliceableOrigin } from './fetch/origin.js';

/** Where a remote file is: a URL, a `Blob` or a `File`, or anything that gives ranges of bytes. */
export type RemoteSource = string | URL | Blob | Sliceable;

export interface FetchOptions extends HttpOptions {
  /** The most bytes of blocks that are kept between calls. The default is 32 MiB. */
  cacheBytes?: number | undefined;
  /** The milliseconds after which a request that makes no progress has failed. The default is 10,000. */
  timeout?: number | undefined;
  /** Stops the open, and every call on the file from then on. */
  signal?: AbortSignal | undefined;
}

export const DEFAULT_CACHE_BYTES: number = 2 ** 25;
const DEFAULT_TIMEOUT_MS = 10_000;

const OPTIONS = [
  'type',
  'evolve',
  'headers',
  'fetch',
  'byteLength',
  'cacheBytes',
  'timeout',
  'signal',
];

function isSize(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function checkNumber(name: string, value: unknown, isValid: boolean): void {
  if (value !== undefined && !isValid) throw invalidValue(`a number for the option ${name}`, value);
}

function originOf(source: RemoteSource, options: HttpOptions): Origin {
  const tag = Object.prototype.toString.call(source);
  if (typeof source === 'string' || tag === '[object URL]')
    return httpOrigin(source as string | URL, options);
  const { slice, byteLength, size } = (source ?? {}) as Partial<Sliceable & Blob>;
  if (typeof slice === 'function' && isSize(size)) return blobOrigin(source as Blob);
  // A typed array has the same members, but its `slice` counts items.
  const isWide = ((source as Partial<Uint8Array> | null)?.BYTES_PER_ELEMENT ?? 1) > 1;
  if (typeof slice === 'function' && isSize(byteLength) && !isWide)
    return sliceableOrigin(source as Sliceable);
  // What was given may hold a secret, as a `Request` does.
  throw failure('INVALID_VALUE', 'the source must be a URL, a Blob, or { byteLength, slice }');
}

export function connect(source: RemoteSource, options: FetchOptions): Connection {
  checkAsyncOptions(options, OPTIONS);
  const { byteLength, cacheBytes, timeout, signal } = options;
  checkOption('fetch', options.fetch, 'function');
  checkNumber('byteLength', byteLength, isSize(byteLength));
  checkNumber('cacheBytes', cacheBytes, typeof cacheBytes === 'number' && cacheBytes >= 0);
  checkNumber('timeout', timeout, typeof timeout === 'number' && timeout > 0);
  return new Connection(originOf(source, options), timeout ?? DEFAULT_TIMEOUT_MS, signal);
}
