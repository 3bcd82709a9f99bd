// Gives each byte of a buffer to one of the views that lie over it.

import { mappedBuffers } from '../support/footprint.js';
import type { Account } from './account.js';
import { BUFFER_BYTES } from './estimates.js';
import { LargeMap } from './large-map.js';
import { byteLengthOf } from './reflection.js';

interface Claim {
  readonly start: number;
  readonly end: number;
  readonly account: Account;
  /** The account is the view's own line, and not that of an ancestor. */
  readonly isListed: boolean;
}

interface Claims {
  readonly views: Claim[];
  /** The account of the buffer itself, if the value refers to it. It gets the bytes under no view. */
  owner: Account | undefined;
}

export class BufferRanges {
  readonly #buffers = new LargeMap<ArrayBufferLike, Claims>();

  claim(buffer: ArrayBufferLike, claim: Claim): void {
    this.#claimsOn(buffer, claim.account).views.push(claim);
  }

  claimRest(buffer: ArrayBufferLike, account: Account): void {
    this.#claimsOn(buffer, account).owner = account;
  }

  /** Of views that overlap, the one that starts first gets the bytes, and then the longer one. */
  charge(): void {
    for (const [buffer, { views, owner }] of this.#buffers) {
      const size = byteLengthOf(buffer);
      const column = mappedBuffers.has(buffer) ? 'mappedBytes' : 'heapBytes';
      let reached = 0;
      let covered = 0;
      for (const view of views.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
        const end = Math.min(view.end, size);
        if (view.isListed && view.start < Math.min(reached, end)) view.account.isShared = true;
        const bytes = end - Math.max(view.start, reached);
        if (bytes <= 0) continue;
        view.account[column] += bytes;
        covered += bytes;
        reached = end;
      }
      if (owner !== undefined) owner[column] += size - covered;
    }
  }

  #claimsOn(buffer: ArrayBufferLike, account: Account): Claims {
    let claims = this.#buffers.get(buffer);
    if (claims === undefined) {
      this.#buffers.add(buffer, (claims = { views: [], owner: undefined }));
      account.heapBytes += BUFFER_BYTES;
    }
    return claims;
  }
}
