// The cache of a remote file's blocks. Nothing leaves it that has not passed its checksum.
//
// The footer vouches for the section TSUM, that for the blocks of the trailer, and the section SUMS among
// those for the blocks of the body. So no bytes of another file can pass, whatever the server says.

import type { Window } from '../codec/bytes/source.js';
import { crc32 } from '../format/trailer/crc32.js';
import { blockBytesOf } from '../format/trailer/summed-source.js';
import { concatBytes, viewOf } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { type Connection, SHARES_REQUESTS } from './fetch/connection.js';
import { Merger } from './fetch/merger.js';
import { type Frame, fetchFrame } from './frame.js';

function blockAt(base: number, bytes: Uint8Array): Window {
  return { bytes, view: viewOf(bytes), base };
}

/** A block is known by the offset of its start. */
export class Blocks {
  readonly connection: Connection;
  readonly capacity: number;
  readonly #frame: Frame;
  readonly #merger: Merger;
  readonly #last: Window;
  #bodyBlockBytes = 0;
  readonly #trailerBlockBytes: number;
  /** The one that was used longest ago comes first. */
  #cached = new Map<number, Window>();
  #usage = { bytes: 0 };
  readonly #pending = new Map<number, Promise<Window>>();

  private constructor(connection: Connection, frame: Frame, capacity: number) {
    this.connection = connection;
    this.capacity = capacity;
    this.#frame = frame;
    this.#merger = new Merger(connection);
    this.#last = blockAt(frame.coveredEnd, frame.rest);
    this.#trailerBlockBytes = frame.trailerSums.getUint32(0, true);
  }

  static async open(connection: Connection, capacity: number): Promise<Blocks> {
    const frame = await fetchFrame(connection);
    const blocks = new Blocks(connection, frame, capacity);
    const { offset, length } = frame.sums;
    blocks.#bodyBlockBytes = blockBytesOf(await blocks.#wordAt(offset), length, frame.bodyEnd);
    return blocks;
  }

  /** Where calls cannot share requests, each gets blocks that share only the cache with these. */
  forCall(): Blocks {
    if (SHARES_REQUESTS) return this;
    const own = new Blocks(this.connection, this.#frame, this.capacity);
    own.#bodyBlockBytes = this.#bodyBlockBytes;
    own.#cached = this.#cached;
    own.#usage = this.#usage;
    return own;
  }

  /** The start of the block that holds a byte. */
  startOf(offset: number): number {
    const { bodyEnd, coveredEnd } = this.#frame;
    if (offset < bodyEnd) return offset - (offset % this.#bodyBlockBytes);
    if (offset >= coveredEnd) return coveredEnd;
    return offset - ((offset - bodyEnd) % this.#trailerBlockBytes);
  }

  endOf(start: number): number {
    const { bodyEnd, coveredEnd } = this.#frame;
    if (start < bodyEnd) return Math.min(start + this.#bodyBlockBytes, bodyEnd);
    if (start >= coveredEnd) return this.connection.size;
    return Math.min(start + this.#trailerBlockBytes, coveredEnd);
  }

  /** A block that is in the cache. */
  peek(start: number): Window | undefined {
    if (start === this.#last.base) return this.#last;
    const block = this.#cached.get(start);
    if (block !== undefined && this.#cached.delete(start)) this.#cached.set(start, block);
    return block;
  }

  /** Without `keeps`, a block that must be fetched does not enter the cache. */
  load(start: number, keeps: boolean): Window | Promise<Window> {
    const known = this.peek(start) ?? this.#pending.get(start);
    if (known !== undefined) return known;
    const loading = this.#fetch(start, keeps).finally(() => this.#pending.delete(start));
    this.#pending.set(start, loading);
    return loading;
  }

  async #fetch(start: number, keeps: boolean): Promise<Window> {
    const end = this.endOf(start);
    const read = (): Promise<Uint8Array> => this.#merger.read(start, end);
    const [sum, first] = await Promise.all([this.#sumOf(start), this.#early(start, end) ?? read()]);
    let bytes = first;
    if (crc32(bytes) !== sum) {
      // The file may have been replaced, or the bytes damaged on their way.
      await this.connection.confirm();
      bytes = await read();
      if (crc32(bytes) !== sum)
        throw failure('CHECKSUM', `bytes ${start} to ${end - 1} are damaged; store the file again`);
    }
    // A view would keep the whole answer alive.
    return keeps ? this.#keep(blockAt(start, bytes.slice())) : blockAt(start, bytes);
  }

  /** The bytes, if they came with the ends of the file. */
  #early(start: number, end: number): Uint8Array | undefined {
    const piece = this.#frame.pieces.find(
      (each) => start >= each.start && end <= each.start + each.bytes.length,
    );
    return piece?.bytes.subarray(start - piece.start, end - piece.start);
  }

  async #sumOf(start: number): Promise<number> {
    const { bodyEnd, sums, trailerSums } = this.#frame;
    if (start >= bodyEnd)
      return trailerSums.getUint32(4 + (4 * (start - bodyEnd)) / this.#trailerBlockBytes, true);
    const word = await this.#wordAt(sums.offset + 4 + (4 * start) / this.#bodyBlockBytes);
    return word.getUint32(0, true);
  }

  /** Four bytes of the trailer, which may lie in several blocks. */
  async #wordAt(offset: number): Promise<DataView> {
    const loads = [];
    for (let at = this.startOf(offset); at < offset + 4; at = this.endOf(at))
      loads.push(this.load(at, true));
    const parts = (await Promise.all(loads)).map(({ bytes, base }) =>
      bytes.subarray(Math.max(0, offset - base), offset + 4 - base),
    );
    return viewOf(parts.length === 1 ? parts[0]! : concatBytes(parts));
  }

  #keep(block: Window): Window {
    if (this.#cached.has(block.base)) return block;
    this.#cached.set(block.base, block);
    this.#usage.bytes += block.bytes.length;
    for (const { base, bytes } of this.#cached.values()) {
      if (this.#usage.bytes <= this.capacity) break;
      this.#cached.delete(base);
      this.#usage.bytes -= bytes.length;
    }
    return block;
  }
}
