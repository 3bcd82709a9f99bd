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

  /** Follows a pass over `size` bytes. Call the result with the number that are done. */
  pass(label: string, size: number): (bytes: number) => void {
    return (bytes) => this.update(label, bytes, Math.min(bytes / size, 1));
  }

  /** The same, but the result takes the bytes of each step. */
  passInSteps(label: string, size: number): (bytes: number) => void {
    const show = this.pass(label, size);
    let done = 0;
    return (bytes) => show((done += bytes));
  }

  clear(): void {
    if (this.#isShown) this.#stream!.write(`\r${ERASE_TO_END}`);
    this.#isShown = false;
  }
}
