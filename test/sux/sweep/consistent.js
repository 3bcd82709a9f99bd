// The promise of `eps.verify`: every query of a structure that passes agrees with its own items.
import assert from 'node:assert/strict';
import {
  BitFieldVec,
  CompIntList,
  EliasFano,
  MappedRearCodedList,
  PartialArray,
  PrefixSumIntList,
  RearCodedList,
} from 'epserde/sux';
import {
  assertBits,
  assertIntegers,
  assertMonotone,
  assertPartial,
  assertStrings,
} from '../plain-data.js';

function plainBits(bits) {
  const borders = [];
  for (let position = 0; position < bits.length; position++) {
    if (bits.get(position) !== (borders.length % 2 === 1)) borders.push(position);
  }
  return { length: bits.length, borders };
}

function queriesOf(bits) {
  if (bits.inner === undefined) return [];
  const [own] = /^(Rank|SelectZero|Select|)/.exec(bits.constructor.name);
  return [own.replace(/^./, (first) => first.toLowerCase()), ...queriesOf(bits.inner)];
}

export function assertConsistent(structure) {
  if (structure instanceof EliasFano) {
    assertMonotone(structure, [...structure.iterBigFrom(0)]);
  } else if (structure instanceof RearCodedList) {
    const items = [...structure];
    if (typeof items[0] === 'string') assertStrings(structure, items);
  } else if (structure instanceof MappedRearCodedList) {
    assert([...structure].every((item) => typeof item === 'string'));
  } else if (structure instanceof PrefixSumIntList || structure instanceof CompIntList) {
    assertIntegers(
      structure,
      Array.from({ length: structure.length }, (_, i) => structure.getBig(i)),
    );
  } else if (structure instanceof PartialArray) {
    assertPartial(structure, structure.length, [...structure.entries()]);
  } else if ('keyType' in structure) {
    // A static function has no items. Its promise is that no query reads outside its values.
    const query = structure.getBig ?? structure.has ?? structure.indexOf;
    for (let i = 0; i < 50; i++) {
      assert.notEqual(query.call(structure, structure.keyType === 'str' ? `${i}` : i), undefined);
    }
  } else if (!(structure instanceof BitFieldVec)) {
    assertBits(structure, plainBits(structure), queriesOf(structure));
  }
}
