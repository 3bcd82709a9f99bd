// Makes an origin dependable: it tries again, gives up on a stall, and notices another file in this one's place.

import { FOOTER_BYTES } from '../../format/trailer/trailer.js';
import { listenForAbort } from '../../io/abort.js';
import { equalBytes } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { type Answer, type Origin, PassingFailure, replaced } from './origin.js';

/** What a remote file has cost so far. */
export interface RemoteStats {
  /** The requests that were sent, those that failed included. */
  readonly requests: number;
  /** The bytes that arrived in their answers. */
  readonly bytes: number;
}

/** The pause before each further try. */
const PAUSES_MS = [100, 300, 900];
const MAX_PAUSE_MS = 10_000;

/** A server that sends less than this in the time allowed has stalled. */
const PROGRESS_BYTES = 2 ** 14;

/** An origin that shows no progress is allowed that time for each so many bytes. */
const SILENT_BYTES = 2 ** 18;

const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * Whether a call may wait for a request that another call sent. In workerd, the two may serve different
 * clients. It ends a handler that only waits for another's fetch, and drops a handler's fetches when it ends.
 */
export const SHARES_REQUESTS: boolean =
  (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent !==
  'Cloudflare-Workers';

export class Connection {
  readonly name: string | undefined;
  readonly signal: AbortSignal | undefined;
  readonly stats = { requests: 0, bytes: 0 };
  /** The last bytes of the file that was opened. They hold a checksum of its checksums, and so tell it from any other. */
  footer: Uint8Array | undefined;
  readonly #origin: Origin;
  readonly #timeout: number;
  #size: number | undefined;
  #version: string | undefined;
  #confirming: Promise<void> | undefined;

  constructor(origin: Origin, timeout: number, signal: AbortSignal | undefined) {
    this.name = origin.name;
    this.signal = signal;
    this.#origin = origin;
    this.#timeout = timeout;
    this.#size = origin.size;
  }

  /** It is known after the first read. */
  get size(): number {
    return this.#size!;
  }

  /** The bytes from `start` up to `end`, or up to the end of the file. They are not yet checked. */
  async read(start: number, end: number): Promise<Uint8Array> {
    const stop = Math.min(end, this.#size ?? end);
    if (stop <= start) return new Uint8Array(0);
    const isFirst = this.#size === undefined;
    const { bytes, version } = await this.#fetch(start, stop);
    if (isFirst && bytes.length === 0) return this.read(start, end);
    if (this.footer === undefined) this.#version = version;
    else if (version !== this.#version && version !== undefined) await this.confirm();
    return bytes;
  }

  /** Throws if the file is no longer the one that was opened. Another copy of it will do. */
  confirm(): Promise<void> {
    if (!SHARES_REQUESTS) return this.#compareFooter();
    return (this.#confirming ??= this.#compareFooter().finally(
      () => (this.#confirming = undefined),
    ));
  }

  async #compareFooter(): Promise<void> {
    const { bytes, version } = await this.#fetch(this.size - FOOTER_BYTES, this.size);
    if (!equalBytes(bytes, this.footer!)) throw replaced();
    this.#version = version;
  }

  async #fetch(start: number, end: number): Promise<Answer> {
    for (let tries = 1; ; tries++) {
      try {
        return this.#ofThisSize(await this.#try(start, end));
      } catch (error) {
        this.signal?.throwIfAborted();
        if (!(error instanceof PassingFailure)) throw error;
        if (tries > PAUSES_MS.length)
          throw failure('NETWORK', `after ${tries} tries, ${error.message}`);
        // Clients that failed together should not come back together.
        const pause = PAUSES_MS[tries - 1]! * (1 + Math.random() / 2);
        await this.#pause(Math.min(Math.max(pause, error.pauseMs), MAX_PAUSE_MS));
      }
    }
  }

  #ofThisSize(answer: Answer): Answer {
    if (answer.size === (this.#size ??= answer.size)) return answer;
    if (this.footer !== undefined || this.#origin.size === undefined) throw replaced();
    throw failure(
      'INVALID_VALUE',
      `the option byteLength is ${this.#size}, and the server says ${answer.size}`,
    );
  }

  /** It settles at an abort or a stall, even if the origin ignores the signal. */
  #try(start: number, end: number): Promise<Answer> {
    const { stats } = this;
    const controller = new AbortController();
    const pieces = this.#origin.isSilent ? Math.ceil((end - start) / SILENT_BYTES) : 1;
    const stalled = (): Error =>
      new PassingFailure(`the server stalls for ${this.#timeout} ms, which is the option timeout`);
    return this.#abortable<Answer>((resolve, reject) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      let due = 0;
      const expectBytes = (arrived: number): void => {
        stats.bytes += arrived;
        if ((due -= arrived) > 0 || controller.signal.aborted) return;
        due = PROGRESS_BYTES;
        clearTimeout(timer);
        timer = setTimeout(() => reject(stalled()), Math.min(this.#timeout * pieces, MAX_TIMER_MS));
      };
      expectBytes(0);
      stats.requests++;
      const { signal } = controller;
      const request = { start, end, size: this.#size, signal, onBytes: expectBytes };
      this.#origin.read(request).then(resolve, reject);
      return (): void => {
        clearTimeout(timer);
        controller.abort();
      };
    });
  }

  #pause(ms: number): Promise<void> {
    return this.#abortable<void>((resolve) => {
      const timer = setTimeout(resolve, ms);
      return (): void => clearTimeout(timer);
    });
  }

  /** `begin` returns the function that tidies up after it, however it ends. */
  async #abortable<Result>(
    begin: (resolve: (result: Result) => void, reject: (error: unknown) => void) => () => void,
  ): Promise<Result> {
    const { signal } = this;
    signal?.throwIfAborted();
    const tidiers: (() => void)[] = [];
    try {
      return await new Promise<Result>((resolve, reject) => {
        if (signal) tidiers.push(listenForAbort(signal, () => reject(signal.reason)));
        tidiers.push(begin(resolve, reject));
      });
    } finally {
      for (const tidy of tidiers) tidy();
    }
  }
}
