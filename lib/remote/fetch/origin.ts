// Where a remote file's bytes come from. http.ts has the origin of a URL.

import { failure } from '../../support/errors.js';

/** Bytes that can be fetched by ranges, in the form that hyparquet takes. */
export interface Sliceable {
  /** The size of the whole file. */
  readonly byteLength: number;
  /** The bytes from `start` up to `end`. */
  slice(
    start: number,
    end: number,
  ): ArrayBufferLike | ArrayBufferView | PromiseLike<ArrayBufferLike | ArrayBufferView>;
}

export interface Answer {
  /** All that was asked for, unless the file ends first. */
  readonly bytes: Uint8Array;
  /** The size of the whole file. */
  readonly size: number;
  /** It differs between two files, and may differ between two copies of one. */
  readonly version?: string | undefined;
}

/** One try at a range. */
export interface Request {
  readonly start: number;
  readonly end: number;
  /** The size of the file, once that is known. */
  readonly size: number | undefined;
  readonly signal: AbortSignal;
  /** Hears of bytes as they arrive. */
  readonly onBytes: (count: number) => void;
}

export interface Origin {
  /** What errors call the file. It holds no secret. */
  readonly name: string | undefined;
  readonly size: number | undefined;
  /** `onBytes` hears of an answer only once it is whole. */
  readonly isSilent: boolean;
  read(request: Request): Promise<Answer>;
}

/** A failure that may pass, so that the request is tried again. */
export class PassingFailure extends Error {
  /** The pause that the server asked for. */
  readonly pauseMs: number;

  constructor(message: string, pauseMs: number = 0) {
    super(message);
    this.pauseMs = pauseMs;
  }
}

export function replaced(): Error {
  return failure('REPLACED', 'the file was replaced while it was being read; open it again');
}

function asBytes(given: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(given))
    return new Uint8Array(given.buffer, given.byteOffset, given.byteLength);
  const isBuffer = Object.prototype.toString.call(given).endsWith('ArrayBuffer]');
  return isBuffer ? new Uint8Array(given as ArrayBuffer) : undefined;
}

export function sliceableOrigin(source: Sliceable, name?: string): Origin {
  const size = source.byteLength;
  return {
    name,
    size,
    isSilent: true,
    async read({ start, end, onBytes }: Request): Promise<Answer> {
      const given = asBytes(await source.slice(start, end));
      if (given?.length !== end - start) {
        const got = given === undefined ? 'no bytes' : `${given.length} bytes`;
        throw failure('NETWORK', `the source's slice(${start}, ${end}) gave ${got}`);
      }
      onBytes(given.length);
      // The source may use its memory again, after the bytes have been checked.
      return { bytes: given.slice(), size };
    },
  };
}

export function blobOrigin(blob: Blob): Origin {
  const slice = async (start: number, end: number): Promise<ArrayBuffer> => {
    try {
      return await blob.slice(start, end).arrayBuffer();
    } catch (error) {
      // A file that has changed since it was picked can no longer be read.
      const name = (error as Error | undefined)?.name;
      throw name === 'NotReadableError' || name === 'NotFoundError' ? replaced() : error;
    }
  };
  return sliceableOrigin({ byteLength: blob.size, slice }, (blob as { name?: string }).name);
}
