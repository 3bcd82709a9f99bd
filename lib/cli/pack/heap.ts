// V8 ends a process whose heap is full, so pack asks before it takes more, and refuses in time.

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { heapLimit, heapShareUsed } from '../../node/platform.js';
import { formatBytes } from '../../support/text.js';
import type { InputText } from './input-text.js';

export const HEAP_BYTES: number = heapLimit(getHeapStatistics().heap_size_limit);

/** Shares of the heap. The gap between the first two keeps forced collections rare. */
const COLLECT_AT = 0.8;
const REFUSE_AT = 0.7;
const CHECK_EVERY = 1 / 32;

let collectGarbage: (() => void) | undefined;

function liveShare(): number {
  if (collectGarbage === undefined) {
    setFlagsFromString('--expose-gc');
    collectGarbage = runInNewContext('globalThis.gc ?? (() => {})') as () => void;
  }
  collectGarbage();
  return heapShareUsed();
}

export class Heap {
  readonly #text: InputText;
  #claimed = 0;

  constructor(text: InputText) {
    this.#text = text;
  }

  /** Throws unless `bytes` more would fit. `offset` is the place in the text that needs them. */
  claim(bytes: number, offset: number): void {
    if ((this.#claimed += bytes) < CHECK_EVERY * HEAP_BYTES) return;
    this.#claimed = 0;
    const share = bytes / HEAP_BYTES;
    // Garbage must not count, or the same input would be refused only at times.
    if (heapShareUsed() + share < COLLECT_AT || liveShare() + share < REFUSE_AT) return;
    throw this.#text.errorAt(
      offset,
      `this needs more than the heap's limit of ${formatBytes(HEAP_BYTES)}; raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES`,
      'LIMIT',
    );
  }
}
