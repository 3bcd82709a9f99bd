// Joins the nearby ranges that are asked for together into one request, and sends only a few at once.

import type { Connection } from './connection.js';

/** Browsers and edge runtimes allow six connections to a server. */
const MAX_REQUESTS = 6;

/** A request that fails is tried again whole. */
export const MAX_REQUEST_BYTES: number = 2 ** 23;

/** So many bytes that nobody wants cost less than another request. */
const MAX_GAP_BYTES = 2 ** 16;

interface Wanted {
  readonly start: number;
  readonly end: number;
  readonly resolve: (bytes: Uint8Array) => void;
  readonly reject: (error: unknown) => void;
}

/** The ranges do not overlap. */
function runsOf(ranges: readonly Wanted[]): Wanted[][] {
  const runs: Wanted[][] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const run = runs.at(-1);
    const isNear = run !== undefined && range.start - run.at(-1)!.end <= MAX_GAP_BYTES;
    if (isNear && range.end - run[0]!.start <= MAX_REQUEST_BYTES) run.push(range);
    else runs.push([range]);
  }
  return runs;
}

export class Merger {
  readonly #connection: Connection;
  /** What is asked for while others wait their turn is merged later, and so in larger runs. */
  #wanted: Wanted[] = [];
  #runs: Wanted[][] = [];
  #requests = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** The bytes may be a view of a longer answer. */
  read(start: number, end: number): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      if (this.#wanted.push({ start, end, resolve, reject }) === 1)
        queueMicrotask(() => this.#sendSome());
    });
  }

  #sendSome(): void {
    while (this.#requests < MAX_REQUESTS) {
      if (this.#runs.length === 0) [this.#runs, this.#wanted] = [runsOf(this.#wanted), []];
      const run = this.#runs.shift();
      if (run === undefined) return;
      void this.#send(run);
    }
  }

  async #send(run: readonly Wanted[]): Promise<void> {
    const base = run[0]!.start;
    this.#requests++;
    try {
      const bytes = await this.#connection.read(base, run.at(-1)!.end);
      for (const { start, end, resolve } of run) resolve(bytes.subarray(start - base, end - base));
    } catch (error) {
      for (const { reject } of run) reject(error);
    }
    this.#requests--;
    this.#sendSome();
  }
}
