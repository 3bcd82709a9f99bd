// A static function stores one value for each vertex of a graph. A key's signature picks three
// vertices, its edge, and their values XOR to the key's value. The graph falls into shards, and a shard
// into equal segments. An edge has a vertex in each of three neighbouring segments of one shard.

import { TWO_32, asInteger } from '../common/words.js';

/** The local vertices of the last edge. They are unsigned. */
export const edge: Int32Array = new Int32Array(3);

/** A product that is rounded is within this distance of the true one. */
const ROUNDING = 2 ** -18;

export class FuseGraph {
  declare readonly log2Shards: number;
  declare readonly log2SegmentSize: number;
  /** The segments in which an edge may start. A shard has two more. */
  declare readonly segments: number;
  /** The vertices of a shard, which are 2^32 at most. */
  declare readonly shardSize: number;
  /** Takes the upper word of 64 bits to a first vertex. */
  declare private readonly scale: number;

  constructor(log2Shards: number, log2SegmentSize: number, segments: number) {
    this.log2Shards = log2Shards;
    this.log2SegmentSize = log2SegmentSize;
    this.segments = segments;
    this.shardSize = asInteger((segments + 2) * 2 ** log2SegmentSize);
    this.scale = segments * 2 ** (log2SegmentSize - 32);
  }

  get vertices(): number {
    return this.shardSize * 2 ** this.log2Shards;
  }

  /** The shard of a signature, given its highest word. */
  shardOf(top: number): number {
    return (top >>> 1) >>> (31 - this.log2Shards);
  }

  /** Sets `edge`, given the two words of a signature's low half. */
  findEdge(low: number, high: number): void {
    const shift = this.log2SegmentSize;
    const size = 1 << shift;
    const product = ((high >>> 0) + (low >>> 0) / TWO_32) * this.scale;
    const isClear = (product - ROUNDING) >>> 0 === (product + ROUNDING) >>> 0;
    const first = isClear ? product | 0 : this.exactFirst(low, high);
    const second = (first + size) ^ (low & (size - 1));
    const moreBits = (low >>> shift) | ((high << 1) << (31 - shift));
    edge[0] = first;
    edge[1] = second;
    edge[2] = (second + size) ^ (moreBits & (size - 1));
  }

  private exactFirst(low: number, high: number): number {
    const bits = (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
    return Number((bits * BigInt(this.scale * TWO_32)) >> 64n) | 0;
  }
}
