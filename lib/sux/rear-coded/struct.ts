// How sux stores a rear-coded list.

import { bool, boxedSlice, phantom, u8, usize, vec } from '../../api/builtin-types.js';
import { constant, struct } from '../../api/derived-types.js';
import { failure, invalidData } from '../../support/errors.js';
import { checkOpen } from '../common/checks.js';
import type { Structure } from '../common/structure.js';
import { asU64s, asWords } from '../common/words.js';
import type { Generation } from '../versions/generations.js';
import { type StructureType, withoutDefaults, wordsType } from '../versions/versioned-type.js';
import type { RearCoded } from './coding.js';

const PATH = 'sux::dict::rear_coded_list::RearCodedList';

export interface RearCodedForm {
  readonly generation: Generation;
  readonly sorted: boolean;
  readonly bytes: boolean;
}

export interface ListConversion {
  readonly decode: (coded: RearCoded) => Structure;
  /** The list in the generation's coding. */
  readonly encode: (list: unknown) => RearCoded;
}

interface Stored {
  len: number;
  data: Uint8Array;
  pointers: BigUint64Array;
}

function fromStored(
  { len, data, pointers }: Stored,
  ratio: number,
  isSorted: boolean,
  endsInNul: boolean,
): RearCoded {
  // Every entry takes a byte at least.
  if (ratio === 0 || pointers.length !== Math.ceil(len / ratio) || data.length < len) {
    throw invalidData(
      `a rear-coded list of ${len} items in blocks of ${ratio} has parts of other sizes`,
    );
  }
  return { ratio, length: len, isSorted, endsInNul, data, pointers: asWords(pointers) };
}

function toStored({ length, data, pointers }: RearCoded): Stored {
  checkOpen(data);
  return { len: length, data, pointers: asU64s(pointers) };
}

function nulEndedStruct(
  { hasFixedSelectors }: Generation,
  { decode, encode }: ListConversion,
): StructureType<Structure> {
  return struct(PATH, {
    k: usize.asNumber(),
    len: usize.asNumber(),
    is_sorted: bool,
    data: hasFixedSelectors ? vec(u8) : boxedSlice(u8),
    pointers: wordsType(usize, !hasFixedSelectors),
  }).transform<Structure>({
    decode: (stored) => decode(fromStored(stored, stored.k, stored.is_sorted, true)),
    encode: (list) => {
      const coded = encode(list);
      return { k: coded.ratio, is_sorted: coded.isSorted, ...toStored(coded) };
    },
  });
}

export function rearCodedStruct(
  { generation, sorted, bytes }: RearCodedForm,
  conversion: ListConversion,
): StructureType<Structure> {
  if (generation.endsStringsInNul) return nulEndedStruct(generation, conversion);
  const [input, output] = bytes ? ['[u8]', 'Vec<u8>'] : ['str', 'String'];
  const [data, pointers] = [boxedSlice(u8), boxedSlice(usize)];
  // The field's name varies, and the cast lets one conversion serve both.
  const ratioField = generation.ratioField as 'ratio';
  const fields = {
    [ratioField]: usize.asNumber(),
    len: usize.asNumber(),
    data,
    pointers,
    _marker_i: phantom(input),
    _marker_o: phantom(output),
  };
  const generics = withoutDefaults(
    [
      [input, false],
      [output, false],
      [data, true],
      [pointers, true],
    ],
    [constant('SORTED', bool, sorted, { default: true })],
    sorted,
  );
  return struct(PATH, fields, { generics }).transform<Structure>({
    decode: (stored) => conversion.decode(fromStored(stored, stored[ratioField], sorted, false)),
    encode: (list) => {
      const coded = conversion.encode(list);
      if (sorted && !coded.isSorted) {
        throw failure(
          'INVALID_VALUE',
          'the type is that of a sorted list, and this one is not known to be; build it from strings that are sorted with compareUtf8, or give the type sorted: false',
        );
      }
      return { [ratioField]: coded.ratio, ...toStored(coded) };
    },
  });
}
