import { formatBytes, printable } from '../support/text.js';
import type { Host } from './terminal.js';
import { bar } from './units.js';

/** Work that ends sooner shows no bar. */
const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR_COLUMNS = 24;
const ERASE_TO_END = '\x1b[K';

/** One line on a terminal that follows long work. It has no timer, as the work may never pause. */
export class Progress {
  readonly #stream: Host['stderr'] | undefined;
  #nextDraw: number = Date.now() + QUIET_MS;
  #isShown = false;

  constructor({ stderr, env }: Host) {
    this.#stream = stderr.isTTY && env['TERM'] !== 'dumb' ? stderr : undefined;
  }

  /** Shows the bytes done, and the share of the work that they are where it is known. */
  update(label: string, bytes: number, share?: number): void {
    if (this.#stream === undefined || Date.now() < this.#nextDraw) return;
    this.#nextDraw = Date.now() + REDRAW_MS;
    this.#isShown = true;
    const gauge =
      share === undefined
        ? ''
        : `▕${bar(share, BAR_COLUMNS).padEnd(BAR_COLUMNS)}▏${(100 * share).toFixed(0).padStart(3)}%  `;
    // A line that wrapped could not be drawn over.
    const line = `${printable(label, 30)} ${gauge}${formatBytes(bytes)}`.slice(
      0,
      (this.#stream.columns || 80) - 1,
    );
    this.#stream.write(`\r${line}${ERASE_TO_END}`);
  }

  clear(): void {
    if (this.#isShown) this.#stream!.write(`\r${ERASE_TO_END}`);
    this.#isShown = false;
  }
}
