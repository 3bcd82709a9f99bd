// What `eps.verify` checks of each structure: that its parts agree, so that every query is right.
// Each check takes one pass and no memory, and relies on those of the structures inside.

import { isUtf8 } from '#platform';
import { viewOf } from '../support/bytes.js';
import { invalidData, isFailure } from '../support/errors.js';
import type { BitVec, Bits } from './bit-vec.js';
import type { BlockCounters } from './block-counters.js';
import { ByteString } from './byte-string.js';
import type { EliasFanoParts, StoredEnds } from './elias-fano-layout.js';
import type { Inventory } from './inventory.js';
import { Cursor, type RearCoded } from './rear-coding.js';
import { countOnesBetween, getU64, nextOne, popcountBoth, skipOnes, wordIndex } from './words.js';

/** Runs a query that may meet damage. Its own error would be complete, and so could gain no path. */
function unlessDamaged<Result>(query: () => Result): Result | undefined {
  try {
    return query();
  } catch (error) {
    if (isFailure(error, 'INVALID_DATA')) return undefined;
    throw error;
  }
}

function onesOf({ words, length }: BitVec): number {
  return countOnesBetween(words, 0, length);
}

export function verifyCount({ vector, storedOnes }: Pick<Bits, 'vector' | 'storedOnes'>): void {
  const ones = onesOf(vector);
  if (ones !== storedOnes) throw invalidData(`a vector claims ${storedOnes} ones, and has ${ones}`);
}

export function verifyCounters(counters: BlockCounters, vector: BitVec): void {
  const { words, length } = vector;
  for (let position = 0, ones = 0; position < length; position += 64) {
    if (unlessDamaged(() => counters.rank(position)) !== ones) {
      throw invalidData(`a Rank9 miscounts the ones before bit ${position}`);
    }
    const index = wordIndex(position);
    ones += popcountBoth(words[index]!, words[index + 1]!);
  }
  verifyCount({ vector, storedOnes: counters.ones });
}

/** A query starts at a sample and must end within its record's span, so those ranks stand for all. */
export function verifyInventory(inventory: Inventory, vector: BitVec): void {
  const { words, length } = vector;
  const { ofZeros, log2PerInventory } = inventory.sampling;
  const flip = ofZeros ? -1 : 0;
  const count = ofZeros ? length - onesOf(vector) : onesOf(vector);
  if (unlessDamaged(() => inventory.count) !== count) {
    throw invalidData(
      `a selector's inventory does not fit its ${count} ${ofZeros ? 'zeros' : 'ones'}`,
    );
  }
  const perRecord = 2 ** log2PerInventory;
  let rank = 0;
  let position = count > 0 ? nextOne(words, 0, flip) : 0;
  const isRightAt = (next: number): boolean => {
    position = skipOnes(words, flip, position, next - rank, length);
    rank = next;
    return inventory.select(rank) === position;
  };
  const isRightFrom = (first: number): boolean => {
    const end = Math.min(first + perRecord, count);
    const step = 2 ** inventory.log2PerSampleAt(first);
    for (let next = first; next < end; next += step) if (!isRightAt(next)) return false;
    return isRightAt(end - 1);
  };
  for (let first = 0; first < count; first += perRecord) {
    if (unlessDamaged(() => isRightFrom(first)) !== true) {
      throw invalidData(`a selector's inventory disagrees with its bits near rank ${rank}`);
    }
  }
}

/** No query here reads the stored ends, but Rust's searches trust them. */
export function verifyEliasFano(
  { upperBound, lowBits, highBits }: EliasFanoParts,
  ends: StoredEnds,
): void {
  const { length, bitWidth } = lowBits;
  const { words } = highBits.vector;
  const ones = onesOf(highBits.vector);
  if (ones !== length) {
    throw invalidData(`an Elias–Fano list of ${length} values has ${ones} high ones`);
  }
  if (length === 0) return;
  const lowAt = (index: number): number | bigint =>
    bitWidth <= 53 ? lowBits.rounded(index) : lowBits.getBig(index)!;
  const valueAt = (index: number, one: number): bigint =>
    (BigInt(one - index) << BigInt(bitWidth)) + BigInt(lowAt(index));
  let position = nextOne(words, 0);
  const first = valueAt(0, position);
  for (let index = 1; index < length; index++) {
    const next = nextOne(words, position + 1);
    if (next === position + 1 && lowAt(index) < lowAt(index - 1)) {
      throw invalidData(`value ${index} of an Elias–Fano list is less than the one before`);
    }
    position = next;
  }
  const last = valueAt(length - 1, position);
  if (last > upperBound) {
    throw invalidData(`an Elias–Fano list of values up to ${upperBound} ends in ${last}`);
  }
  if ((ends.first_val ?? first) !== first || (ends.last_val ?? last) !== last) {
    throw invalidData(`an Elias–Fano list from ${first} to ${last} claims other ends`);
  }
}

/** The bytes before `kept` are known to begin some UTF-8. Reading them again could take for ever. */
function endsInUtf8({ bytes, length }: ByteString, kept: number): boolean {
  let start = Math.max(0, kept - 1);
  while (start > 0 && (bytes[start]! & 0xc0) === 0x80) start--;
  while (start < length && bytes[start]! < 0x80) start++;
  return start === length || isUtf8(bytes.subarray(start, length));
}

export function verifyRearCoded(coded: RearCoded, holdsText: boolean): void {
  const { length, ratio, isSorted, data, pointers } = coded;
  const cursor = new Cursor(coded, viewOf(data));
  const string = new ByteString();
  let index = 0;
  const findFault = (): string | null => {
    for (; index < length; index++) {
      if (index % ratio !== 0) cursor.advance();
      else if (getU64(pointers, (2 * index) / ratio) === cursor.end) cursor.enter(index / ratio);
      else return 'is not where its pointer says';
      if (isSorted && cursor.compare(string) < 0) return 'is out of order';
      cursor.update(string);
      if (holdsText && !endsInUtf8(string, cursor.kept)) return 'is not valid UTF-8';
    }
    return null;
  };
  const fault = unlessDamaged(findFault);
  if (fault !== null) {
    throw invalidData(`item ${index} of a rear-coded list ${fault ?? 'reaches outside its data'}`);
  }
}
