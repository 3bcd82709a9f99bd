// Builds static functions. It is loaded at its first use.

import { addErrorContext, failure } from '../../support/errors.js';
import { BitFieldVec, badValue, fitsIn } from '../bits/bit-field-vec.js';
import { badItem, checkIterable } from '../common/checks.js';
import { newWords, setU64, withRoom, writeBits } from '../common/words.js';
import { FuseGraph, edge } from './fuse-graph.js';
import { KeyStore } from './key-store.js';
import type { FunctionParts } from './parts.js';
import { SIGNATURE_WORDS, Signer, fingerprint, takeFingerprint } from './signatures.js';
import { MAX_ELIMINATED, solve } from './solve.js';

/** The most vertices for each key. */
const MAX_OVERHEAD = 1.25;

/** Fewer keys may need more, as a graph has three segments at least. */
const MIN_BOUNDED_KEYS = 32;

const MAX_ATTEMPTS = 4000;

/** A shard has this many keys at least. Smaller ones would need more vertices for each key. */
const MIN_SHARD_KEYS = 1_000_000;

/** All shards must be solved under one seed, so there are few. */
const MAX_LOG2_SHARDS = 4;

/** The keys of a shard are put in the order of their edges, as far as these many bits tell it. */
const ORDER_BITS = 7;

/** Writes the value of the key at a position to a pair of words. */
type ValueOf = (position: number, signatures: Int32Array, values: Int32Array, at: number) => void;

/**
 * Small segments let a graph's size come close to the limit, but make two equal edges more likely. For
 * many keys, the sizes are those of binary fuse filters (Graf and Lemire, 2022).
 */
function log2SegmentSize(keys: number, attempt: number): number {
  const log = Math.log(Math.max(4, keys));
  if (keys >= 50_000) return Math.floor(log / Math.log(3.33) + 2.25);
  if (keys > MAX_ELIMINATED) return Math.floor(log / Math.log(4) + 1.5);
  // Which size suits a few keys depends on how it rounds, so the attempts take turns.
  return Math.round(log / Math.log(4)) - (attempt % 2);
}

/** The smallest graph that is likely to have a solution. A size that keeps failing gains a segment. */
function graphFor(keys: number, log2Shards: number, attempt: number): FuseGraph {
  const log2Size = log2SegmentSize(keys, attempt);
  const overhead = Math.max(1.125, 0.875 + (0.25 * Math.log(1e6)) / Math.log(Math.max(2, keys)));
  const patience = keys < MIN_BOUNDED_KEYS ? 0 : MAX_ATTEMPTS - 500;
  const excess = Math.max(0, attempt - patience) >> 4;
  const limit = Math.floor((MAX_OVERHEAD * keys) / 2 ** log2Size) + excess;
  const wanted = Math.ceil((overhead * keys) / 2 ** log2Size) + (attempt >> 1);
  return new FuseGraph(log2Shards, log2Size, Math.max(1, Math.min(wanted, limit) - 2));
}

/** The positions of each shard's keys. */
function sortIntoShards(signatures: Int32Array, log2Shards: number): Int32Array[] {
  const count = signatures.length / SIGNATURE_WORDS;
  const shards = new FuseGraph(log2Shards, 0, 1);
  const groupOf = (position: number): number =>
    (shards.shardOf(signatures[SIGNATURE_WORDS * position + 3]!) << ORDER_BITS) |
    (signatures[SIGNATURE_WORDS * position + 1]! >>> (32 - ORDER_BITS));
  const next = new Int32Array((1 << (log2Shards + ORDER_BITS)) + 1);
  for (let position = 0; position < count; position++) next[groupOf(position) + 1]!++;
  for (let group = 1; group < next.length; group++) next[group]! += next[group - 1]!;
  const positions = newWords(Math.ceil(count / 2));
  const byShard = Array.from({ length: 1 << log2Shards }, (_, shard) =>
    positions.subarray(next[shard << ORDER_BITS], next[(shard + 1) << ORDER_BITS]),
  );
  for (let position = 0; position < count; position++) {
    positions[next[groupOf(position)]!++] = position;
  }
  return byShard;
}

/** Writes a pair of words to a vector that is known to be writable. */
function putPair({ words, bitWidth }: BitFieldVec, index: number, low: number, high: number): void {
  if (bitWidth > 0) writeBits(words, index * bitWidth, Math.min(bitWidth, 32), low);
  if (bitWidth > 32) writeBits(words, index * bitWidth + 32, bitWidth - 32, high);
}

/** The vertices' values, if every shard has a solution. */
function solveShards(
  keys: KeyStore,
  signatures: Int32Array,
  shards: readonly Int32Array[],
  graph: FuseGraph,
  bitWidth: number,
  valueOf: ValueOf,
): BitFieldVec | undefined {
  const data = new BitFieldVec(bitWidth, graph.vertices);
  const { shardSize } = graph;
  const [edges, values] = [newWords(Math.ceil(1.5 * largest(shards))), newWords(largest(shards))];
  const solution = newWords(shardSize);
  for (const [shard, positions] of shards.entries()) {
    const count = positions.length;
    for (let i = 0; i < count; i++) {
      const position = positions[i]!;
      const at = SIGNATURE_WORDS * position;
      graph.findEdge(signatures[at]!, signatures[at + 1]!);
      for (let j = 0; j < 3; j++) edges[3 * i + j] = edge[j]!;
      valueOf(position, signatures, values, 2 * i);
    }
    if (!solve({ count, edges, values }, solution)) {
      keys.checkDistinct(positions, signatures);
      return undefined;
    }
    for (let vertex = 0; vertex < shardSize; vertex++) {
      putPair(data, shard * shardSize + vertex, solution[2 * vertex]!, solution[2 * vertex + 1]!);
    }
  }
  return data;
}

function largest(shards: readonly Int32Array[]): number {
  return Math.max(...shards.map(({ length }) => length));
}

/** Tries the same seeds every time, so equal input gives equal bytes. */
function build(
  keys: KeyStore,
  bitWidth: number,
  valueOf: ValueOf,
): [parts: FunctionParts, signatures: Int32Array] {
  const { count: length, form } = keys;
  const wanted = Math.floor(Math.log2(length / MIN_SHARD_KEYS));
  const log2Shards = Math.max(0, Math.min(wanted, MAX_LOG2_SHARDS));
  // A tiny graph often has no solution, and a large one seldom.
  const attempts = length <= MAX_ELIMINATED ? MAX_ATTEMPTS : 50;
  for (let attempt = 0; attempt < attempts; attempt++) {
    const seed = BigInt.asUintN(64, BigInt(attempt + 1) * 0x9e3779b97f4a7c15n);
    const signatures = keys.signatures(new Signer(form, seed));
    const shards = sortIntoShards(signatures, log2Shards);
    const graph = graphFor(largest(shards), log2Shards, attempt);
    const data = solveShards(keys, signatures, shards, graph, bitWidth, valueOf);
    if (data !== undefined) return [{ form, seed, length, graph, data }, signatures];
  }
  throw addErrorContext(
    failure('LIMIT', `the keys' hashes collide under each of ${attempts} seeds`),
  );
}

function storeKeys(keys: Iterable<unknown>, keyType: unknown): KeyStore {
  checkIterable('keys', keys);
  const store = new KeyStore(keyType);
  for (const key of keys) store.add(key);
  return store;
}

export function buildFunction(pairs: Iterable<unknown>, keyType: unknown): FunctionParts {
  checkIterable('[key, value] pairs', pairs);
  const keys = new KeyStore(keyType);
  let given = newWords(0);
  let [lowBits, highBits] = [0, 0];
  for (const pair of pairs) {
    const position = keys.count;
    if (!Array.isArray(pair) || pair.length !== 2)
      throw badItem('a [key, value] pair', pair, position);
    const value = pair[1] as number | bigint;
    keys.add(pair[0]);
    if (!fitsIn(64, value)) throw badValue(64, value, position);
    given = withRoom(given, position + 1);
    if (typeof value === 'number') setU64(given, 2 * position, value);
    else given.set([Number(value & 0xffffffffn), Number(value >> 32n)], 2 * position);
    lowBits |= given[2 * position]!;
    highBits |= given[2 * position + 1]!;
  }
  const bitWidth = highBits === 0 ? 32 - Math.clz32(lowBits) : 64 - Math.clz32(highBits);
  return build(keys, bitWidth, (position, _, values, at) => {
    values[at] = given[2 * position]!;
    values[at + 1] = given[2 * position + 1]!;
  })[0];
}

/** A function from each key to `bits` bits of its fingerprint. */
export function buildFilter(
  keys: Iterable<unknown>,
  keyType: unknown,
  bits: number,
): FunctionParts {
  return build(storeKeys(keys, keyType), bits, (position, signatures, values, at) => {
    takeFingerprint(signatures, SIGNATURE_WORDS * position);
    values[at] = fingerprint[0]!;
    values[at + 1] = fingerprint[1]!;
  })[0];
}

/** A function from each key to its position, and `bits` bits of each key's fingerprint. */
export function buildSigned(
  keys: Iterable<unknown>,
  keyType: unknown,
  bits: number,
): [parts: FunctionParts, hashes: BitFieldVec] {
  const store = storeKeys(keys, keyType);
  const bitWidth = 32 - Math.clz32(Math.max(1, store.count - 1));
  const [parts, signatures] = build(store, bitWidth, (position, _, values, at) => {
    values[at] = position;
  });
  const hashes = new BitFieldVec(bits, store.count);
  for (let position = 0; position < store.count; position++) {
    takeFingerprint(signatures, SIGNATURE_WORDS * position);
    putPair(hashes, position, fingerprint[0]!, fingerprint[1]!);
  }
  return [parts, hashes];
}
