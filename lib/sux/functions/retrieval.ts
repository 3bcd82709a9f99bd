// Answers queries from the values of a graph's vertices.

import { GrowingBytes } from '../../support/growing-bytes.js';
import { MAX_KERNEL_WIDTH } from '../../support/sux-kernels.js';
import type { BitFieldVec } from '../bits/bit-field-vec.js';
import { badArgument, badItem, checkOpen, newAnswers } from '../common/checks.js';
import { kernels } from '../common/kernels.js';
import { TWO_32, asInteger, newWords, readBits } from '../common/words.js';
import { type FuseGraph, edge } from './fuse-graph.js';
import { BATCH_KEYS, KeyBatch, type KeyForm, appendKey, expectedKey, formOf } from './keys.js';
import type { FunctionParts } from './parts.js';
import { type QuickReader, quickReader, quickValue } from './quick-values.js';
import { SIGNATURE_WORDS, Signer, signature } from './signatures.js';

/** The bits of a vector's value above its first 32. */
export function highWord({ words, offset, bitWidth }: BitFieldVec, index: number): number {
  return bitWidth > 32 ? readBits(words, offset + index * bitWidth + 32, bitWidth - 32) | 0 : 0;
}

/** The first 32 bits of a vector's value. */
export const lowWord = (vector: BitFieldVec, index: number): number => {
  const { bitWidth } = vector;
  if (bitWidth <= 32) return vector.rounded(index) | 0;
  return readBits(vector.words, vector.offset + index * bitWidth, 32) | 0;
};

export class Retrieval implements FunctionParts {
  declare readonly form: KeyForm;
  declare readonly seed: bigint;
  declare readonly length: number;
  declare readonly graph: FuseGraph;
  declare readonly data: BitFieldVec;
  declare private readonly signer: Signer;
  declare private readonly quick: QuickReader | undefined;

  constructor(parts: FunctionParts) {
    this.form = parts.form;
    this.seed = parts.seed;
    this.length = asInteger(parts.length);
    this.graph = parts.graph;
    this.data = parts.data;
    this.signer = new Signer(parts.form, parts.seed);
    this.quick = quickReader(parts);
  }

  /** Sets `signature`, and gives a key's value as `rounded` does; 0 if there are no keys. */
  valueFor(key: unknown): number {
    const { quick } = this;
    if (quick === undefined) return this.sign(key) ? this.rounded(signature, 0) : 0;
    this.signer.sign(key);
    const value = quickValue(quick);
    return value >= 0 ? value : this.rounded(signature, 0);
  }

  /** Sets `signature`. False if there are no keys, and so no values to read. */
  sign(key: unknown): boolean {
    if (this.length === 0) return this.checkAnyKey(key);
    this.signer.sign(key);
    return true;
  }

  /** The first 32 bits of the value for the signature at a word. */
  low(signatures: Int32Array, at: number): number {
    const { graph, data } = this;
    const start = graph.shardOf(signatures[at + 3]!) * graph.shardSize;
    graph.findEdge(signatures[at]!, signatures[at + 1]!);
    return (
      lowWord(data, start + (edge[0]! >>> 0)) ^
      lowWord(data, start + (edge[1]! >>> 0)) ^
      lowWord(data, start + (edge[2]! >>> 0))
    );
  }

  /** The other bits, straight after `low`, whose edge it uses. */
  high(signatures: Int32Array, at: number): number {
    const { graph, data } = this;
    if (data.bitWidth <= 32) return 0;
    const start = graph.shardOf(signatures[at + 3]!) * graph.shardSize;
    return edge.reduce((bits, vertex) => bits ^ highWord(data, start + (vertex >>> 0)), 0);
  }

  /** The whole value: exact below 2^53, and at least 2^53 otherwise. */
  rounded(signatures: Int32Array, at: number): number {
    const low = this.low(signatures, at) >>> 0;
    return this.data.bitWidth <= 32 ? low : low + (this.high(signatures, at) >>> 0) * TWO_32;
  }

  /** The same for each of many keys. */
  roundedMany(keys: ArrayLike<unknown>): Float64Array {
    const answers = newAnswers(keys.length);
    if (this.length === 0) {
      for (let i = 0; i < answers.length; i++) this.checkAnyKey(keys[i], i);
      return answers;
    }
    const capacity = Math.min(answers.length, BATCH_KEYS);
    const batch = new KeyBatch(capacity);
    const signatures = newWords((SIGNATURE_WORDS / 2) * capacity);
    for (let done = 0; done < answers.length;) {
      batch.fill(keys, done, answers.length, this.form);
      const part = answers.subarray(done, (done += batch.count));
      this.signer.signAll(batch.take(), signatures);
      if (this.answerInAddon(signatures, part)) continue;
      for (let i = 0; i < part.length; i++) part[i] = this.rounded(signatures, SIGNATURE_WORDS * i);
    }
    return answers;
  }

  /** No key has decided the type of an empty function's keys, so it takes those of any. */
  private checkAnyKey(key: unknown, position?: number): false {
    checkOpen(this.data.words);
    const [bytes, form] = [new GrowingBytes(), formOf(key)];
    if (appendKey(bytes, key, this.form) || appendKey(bytes, key, form)) return false;
    throw position === undefined
      ? badArgument(expectedKey(form), key)
      : badItem(expectedKey(form), key, position);
  }

  private answerInAddon(signatures: Int32Array, answers: Float64Array): boolean {
    const { words, offset, bitWidth } = this.data;
    const { log2Shards, log2SegmentSize, segments } = this.graph;
    const { retrieveMany } = kernels();
    if (retrieveMany === undefined || bitWidth === 0 || bitWidth > MAX_KERNEL_WIDTH) return false;
    return retrieveMany(
      signatures,
      answers,
      words,
      offset,
      bitWidth,
      log2Shards,
      log2SegmentSize,
      segments,
    );
  }
}
