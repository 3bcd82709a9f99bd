// The positions of a partial array that have values, and how sux stores them.

import { boxedSlice, usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import type { AnyType } from '../../api/type.js';
import { failure, invalidData } from '../../support/errors.js';
import { BitVec, bitVecType } from '../bits/bit-vec.js';
import { bitFieldVecType } from '../bits/bit-field-vec.js';
import { damaged, unlessDamaged } from '../common/checks.js';
import { nextOne } from '../common/words.js';
import { aliasType } from '../elias-fano/aliases.js';
import { EliasFano } from '../elias-fano/list.js';
import { Rank9, rank9Type } from '../rank-select/rank9.js';
import { SelectZeroAdaptConst } from '../rank-select/selectors.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import { lacks } from '../versions/versioned-type.js';

/** A bit for each position; or the list of those with values, whose upper bound is the array's length. */
export type Positions = Rank9 | EliasFano;

export function buildPositions(
  positions: Iterable<number>,
  length: number,
  sparse: boolean,
): Positions {
  if (sparse) {
    const selectors = (highBits: BitVec): SelectZeroAdaptConst =>
      SelectZeroAdaptConst.from(highBits);
    return EliasFano.from(positions, { upperBound: length, selectors });
  }
  const bits = new BitVec(length);
  for (const position of positions) bits.set(position, true);
  return Rank9.from(bits);
}

export function lengthOf(positions: Positions): number {
  return positions instanceof EliasFano ? Number(positions.upperBound) : positions.length;
}

function countOf(positions: Positions): number {
  return positions instanceof EliasFano ? positions.length : positions.countOnes();
}

export function strayPosition(positions: Positions): Error {
  const { words } = positions instanceof EliasFano ? positions.lowBits : positions.vector;
  return damaged('the positions of a PartialArray disagree with its size', words);
}

/** The number of values before that of a valid position, or -1 if it has none. */
export function rankOf(positions: Positions, position: number): number {
  if (positions instanceof EliasFano) return positions.indexOf(position);
  return positions.get(position) ? positions.rank(position) : -1;
}

/** In increasing order, each below the array's length. */
export function* eachPosition(positions: Positions): Generator<number> {
  const [length, count] = [lengthOf(positions), countOf(positions)];
  const listed = positions instanceof EliasFano ? positions.iterFrom(0) : undefined;
  for (let rank = 0, from = 0; rank < count; rank++) {
    const position: number =
      listed?.next().value ?? nextOne((positions as Rank9).vector.words, from);
    if (position < from || position >= length) throw strayPosition(positions);
    yield position;
    from = position + 1;
  }
}

export interface PositionsForm {
  readonly generation: Generation;
  readonly sparse: boolean;
  readonly unaligned: boolean;
}

/** Rust's `SparseIndex`. Before sux 0.15 it also stores the position after the last one. */
interface SparseIndex {
  readonly ef: EliasFano;
  readonly first_invalid_pos?: number;
}

export type StoredPositions = Rank9 | SparseIndex;

export function positionsType({ generation, sparse, unaligned }: PositionsForm): AnyType {
  const word = generation.hasWordTypes ? 'u64' : 'usize';
  if (!sparse) {
    if (unaligned) lacks(generation, 'unaligned PartialArray that is dense');
    return rank9Type(bitVecType(generation, { word })).type;
  }
  const ef = aliasType(generation, ['zeros'], { word, unaligned }).type;
  const lowBits = unaligned ? [bitFieldVecType(generation, { word, unaligned }).type] : [];
  return struct(
    'sux::array::partial_array::SparseIndex',
    generation === CURRENT ? { ef } : { ef, first_invalid_pos: usize.asNumber() },
    { generics: [boxedSlice(usize), ...lowBits] },
  );
}

export function decodePositions(stored: StoredPositions, valueCount: number): Positions {
  const positions = stored instanceof Rank9 ? stored : stored.ef;
  if (countOf(positions) !== valueCount) {
    throw invalidData(`a PartialArray of ${valueCount} values has ${countOf(positions)} positions`);
  }
  if (Number.isSafeInteger(lengthOf(positions))) return positions;
  throw failure(
    'LIMIT',
    'the length of a PartialArray is 2^53 or more, where a number would round',
  );
}

/** It walks the list, whose `get` would first build an index. */
function endOf(positions: Positions): number {
  let end = 0;
  for (const position of eachPosition(positions)) end = position + 1;
  return end;
}

export function encodePositions(
  given: Positions,
  { generation, sparse }: PositionsForm,
): StoredPositions {
  const isAlike = given instanceof EliasFano === sparse;
  const positions = isAlike ? given : buildPositions(eachPosition(given), lengthOf(given), sparse);
  if (positions instanceof Rank9) return positions;
  return generation === CURRENT
    ? { ef: positions }
    : { ef: positions, first_invalid_pos: endOf(positions) };
}

/** The structures inside have been verified, which is all that dense positions need. */
export function verifyPositions(stored: StoredPositions): void {
  if (stored instanceof Rank9) return;
  const end = unlessDamaged(() => endOf(stored.ef));
  if (end === undefined)
    throw invalidData('a PartialArray has a position twice, or one past its end');
  if ((stored.first_invalid_pos ?? end) !== end) {
    throw invalidData(`the values of a PartialArray end at ${end}, and it claims another end`);
  }
}
