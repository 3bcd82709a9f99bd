// Runs the usual readers, which cannot wait, over a file that must be waited for.
//
// To them, a reading is a source like any other. When they come to bytes that it lacks, it notes which
// and throws. It then fetches those, and runs the task again. A task that has missed any bytes counts
// for nothing, even if it caught the error, so that no result can rest on bytes that were not there.

import { checkBufferSize, uninitializedBytes } from '#platform';
import { MIN_WINDOW_BYTES, type Source, type Window } from '../codec/bytes/source.js';
import { viewOf } from '../support/bytes.js';
import { failure, invalidData } from '../support/errors.js';
import { allocating } from '../support/typed-arrays.js';
import type { Blocks } from './blocks.js';
import { MAX_REQUEST_BYTES } from './fetch/merger.js';

/** What a reader gets in place of bytes that are not there. */
export const MISSING: Error = new Error('the bytes have not been fetched');

/** A reader that misses some bytes is likely to want those within this distance too. */
const NEARBY_BYTES = 2 ** 12;

/** No more tasks are tried before a fetch, once this many have failed or they lack this many bytes. */
const MAX_FAILED_TASKS = 2 ** 14;
const MAX_MISSING_BYTES = 2 ** 24;

/** A long range is fetched by so many requests at a time. */
const REQUESTS_AT_ONCE = 4;

/** The most that one task may walk through. The index of a sound file leaves it a few blocks. */
const MAX_WALKED_BYTES = 2 ** 26;

const NO_BYTES = new Uint8Array(0);
const NO_VIEW = viewOf(NO_BYTES);

/** One call on a handle. It holds the blocks that it is working on, however small the cache is. */
export class Reading implements Source {
  readonly size: number;
  readonly #blocks: Blocks;
  readonly #pinned = new Map<number, Window>();
  /** The blocks of the tasks under way, and those of them that this round has used. */
  #held = new Map<number, Window>();
  #used = new Map<number, Window>();
  /** The end of each range that is lacking, by the start of its first block. */
  readonly #missing = new Map<number, number>();
  #missingBytes = 0;
  #hasMissed = false;
  /** Where the last fetch ended, and how far a walk has come through fetches that follow each other. */
  #fetchedTo = -1;
  #walked = 0;

  constructor(blocks: Blocks) {
    this.size = blocks.connection.size;
    this.#blocks = blocks;
  }

  window(offset: number, needed: number = MIN_WINDOW_BYTES): Window {
    const end = Math.min(offset + needed, this.size);
    const block = this.#blockAt(this.#blocks.startOf(offset));
    if (block !== undefined && end <= block.base + block.bytes.length) return block;
    // A cursor that moves to a place may never read there.
    if (end === offset) return { bytes: NO_BYTES, view: NO_VIEW, base: offset };
    const gap = this.#firstGap(offset, end);
    if (gap !== undefined) throw this.#missNear(Math.max(gap, offset), end);
    const bytes = this.slice(offset, end - offset);
    return { bytes, view: viewOf(bytes), base: offset };
  }

  /** It may be a view of the cache. */
  slice(offset: number, length: number): Uint8Array {
    this.require(offset, offset + length);
    const block = this.#blockAt(this.#blocks.startOf(offset));
    const at = offset - (block?.base ?? 0);
    if (at + length <= (block?.bytes.length ?? -1)) return block!.bytes.subarray(at, at + length);
    const bytes = allocating(`a buffer of ${length} bytes`, () => uninitializedBytes(length));
    this.copy(offset, bytes);
    return bytes;
  }

  copy(offset: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.require(offset, offset + byteLength);
    for (let done = 0; done < byteLength;) {
      const { bytes, base } = this.#blockAt(this.#blocks.startOf(offset + done))!;
      const part = bytes.subarray(offset + done - base, offset + byteLength - base);
      new Uint8Array(buffer, byteOffset + done, part.length).set(part);
      done += part.length;
    }
  }

  /** Asks for a whole range at once, where a reader would miss one block after another. */
  require(start: number, end: number): void {
    if (!(start >= 0 && end <= this.size)) throw invalidData('a part lies outside the file');
    const gap = this.#firstGap(start, end);
    if (gap === undefined) return;
    allocating(`a part of ${end - start} bytes`, () => checkBufferSize(end - start));
    throw this.#miss(gap, end);
  }

  /** Fetches a range, and holds it until the reading ends. */
  async pin(start: number, end: number): Promise<void> {
    await this.run(() => this.require(start, end));
    for (const [base, block] of this.#used) this.#pinned.set(base, block);
  }

  /** Lets go of all that is pinned, for a reading that goes on to other parts. */
  unpin(): void {
    this.#pinned.clear();
  }

  /** Runs a task once, and fetches nothing. It gives `MISSING` if the task lacked any bytes. */
  attempt<Result>(task: () => Result): Result | typeof MISSING {
    this.#hasMissed = false;
    try {
      const result = task();
      return this.#hasMissed ? MISSING : result;
    } catch (error) {
      if (this.#hasMissed) return MISSING;
      throw error;
    }
  }

  /** Runs a task until it has all its bytes. */
  async run<Result>(task: () => Result): Promise<Result> {
    return (await this.each(1, task))[0]!;
  }

  /** The same for many tasks, whose bytes are fetched together. Only those of some of them are held at once. */
  async each<Result>(count: number, task: (position: number) => Result): Promise<Result[]> {
    const results: Result[] = [];
    let pending: number[] = [];
    for (let next = 0; pending.length > 0 || next < count;) {
      this.#beginRound();
      const failed: number[] = [];
      let tried = 0;
      while (failed.length < MAX_FAILED_TASKS && this.#missingBytes < MAX_MISSING_BYTES) {
        if (tried === pending.length && next === count) break;
        const position = tried < pending.length ? pending[tried++]! : next++;
        const result = this.attempt(() => task(position));
        if (result === MISSING) failed.push(position);
        else results[position] = result as Result;
      }
      // Until the first task is done, nothing is let go, so that it is sure to get further each time.
      if (failed[0] !== pending[0]) this.#held = new Map();
      for (const [base, block] of this.#used) this.#held.set(base, block);
      pending = failed.concat(pending.slice(tried));
      if (failed.length > 0) await this.#fetchMissing();
      else this.#walked = 0;
    }
    return results;
  }

  #beginRound(): void {
    this.#blocks.connection.signal?.throwIfAborted();
    this.#used = new Map();
    this.#missing.clear();
    this.#missingBytes = 0;
  }

  #blockAt(start: number): Window | undefined {
    let block = this.#used.get(start) ?? this.#pinned.get(start);
    if (block !== undefined) return block;
    block = this.#blocks.peek(start) ?? this.#held.get(start);
    if (block !== undefined) this.#used.set(start, block);
    return block;
  }

  /** The start of the first block of a range that is not at hand. */
  #firstGap(start: number, end: number): number | undefined {
    const blocks = this.#blocks;
    if (start >= end) return undefined;
    for (let at = blocks.startOf(start); at < end; at = blocks.endOf(at))
      if (this.#blockAt(at) === undefined) return at;
    return undefined;
  }

  /** A walk that goes on from one fetch to the next gets more each time, so that it is not begun again for every block. */
  #missNear(start: number, end: number): Error {
    if (this.#blocks.startOf(start) !== this.#fetchedTo) this.#walked = 0;
    else if (this.#missing.size === 0) this.#walked += Math.max(NEARBY_BYTES, this.#walked);
    if (this.#walked > MAX_WALKED_BYTES)
      throw failure('LIMIT', "the file's index leaves too much to search; store the file again");
    const ahead = Math.max(NEARBY_BYTES, this.#walked);
    const from = this.#firstGap(Math.max(0, start - NEARBY_BYTES), end)!;
    return this.#miss(from, Math.min(end + ahead, this.size));
  }

  #miss(start: number, end: number): Error {
    const stop = this.#blocks.endOf(this.#blocks.startOf(end - 1));
    const known = this.#missing.get(start) ?? start;
    this.#missing.set(start, Math.max(known, stop));
    this.#missingBytes += Math.max(0, stop - known);
    this.#hasMissed = true;
    return MISSING;
  }

  /** The blocks to fetch, a request's worth at a time. A range may be far longer than the real file. */
  *#groups(): Generator<number[], void> {
    const blocks = this.#blocks;
    let [group, bytes] = [[] as number[], 0];
    for (const [start, end] of [...this.#missing].toSorted(([a], [b]) => a - b)) {
      for (let at = start; at < end; at = blocks.endOf(at)) {
        if (this.#held.has(at) || this.#pinned.has(at)) continue;
        group.push(at);
        if ((bytes += blocks.endOf(at) - at) < MAX_REQUEST_BYTES) continue;
        yield group;
        [group, bytes] = [[], 0];
      }
      this.#fetchedTo = end;
    }
    yield group;
  }

  async #fetchMissing(): Promise<void> {
    const blocks = this.#blocks;
    // One large part should not push all the small ones out of the cache.
    const keeps = this.#missingBytes <= blocks.capacity / 2;
    // They share one generator, so the first that fails ends it for all.
    const groups = this.#groups();
    const fetchGroups = async (): Promise<void> => {
      for (const group of groups) {
        const loaded = await Promise.all(group.map((start) => blocks.load(start, keeps)));
        for (const block of loaded) this.#held.set(block.base, block);
      }
    };
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, fetchGroups));
  }
}
