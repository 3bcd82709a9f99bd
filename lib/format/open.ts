// The first step of every load: finds what stands before and after a source's value.

import type { Source } from '../codec/bytes/source.js';
import { failure } from '../support/errors.js';
import { type Header, findHeader, parseHeader } from './header.js';
import { type Trailer, findTrailer } from './trailer/trailer.js';

/** A source whose header is sound. It says nothing yet of the type. */
export class OpenSource {
  readonly source: Source;
  readonly headerBytes: Uint8Array;
  readonly trailer: Trailer | undefined;
  /** The caller said not to look for a trailer. */
  readonly ignoresTrailer: boolean;
  #header: Header | undefined;

  /** `wantsTrailer` is the option `trailer`. */
  constructor(source: Source, wantsTrailer?: boolean) {
    this.source = source;
    this.headerBytes = findHeader(source);
    this.ignoresTrailer = wantsTrailer === false;
    this.trailer = this.ignoresTrailer ? undefined : findTrailer(source, this.headerBytes);
    if (wantsTrailer && this.trailer === undefined) {
      throw failure(
        'TRUNCATED',
        'the data has no trailer, so it is incomplete or was written without one; get it again, or leave out the option trailer',
      );
    }
  }

  /** Parsed on demand, since the usual open only compares the bytes. */
  get header(): Header {
    return (this.#header ??= parseHeader(this.headerBytes));
  }
}
