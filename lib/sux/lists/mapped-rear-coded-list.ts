import { bool, boxedSlice, u8, usize } from '../../api/builtin-types.js';
import { constant, struct } from '../../api/derived-types.js';
import { type AnyType, Type } from '../../api/type.js';
import { compareByCodePoint } from '../../support/code-point-order.js';
import { invalidData, invalidValue } from '../../support/errors.js';
import { checkOption } from '../../support/options.js';
import { checkAttached, typedArrayName } from '../../support/typed-arrays.js';
import type { Description } from '../../types/description.js';
import type { TypeSyntax } from '../../types/parse-syntax.js';
import { BitFieldVec, bitFieldVecType, fieldsOver } from '../bits/bit-field-vec.js';
import {
  badItem,
  checkIterable,
  damaged,
  gather,
  isIndex,
  noAnswer,
  notConstructible,
} from '../common/checks.js';
import { defineType, partType, publicType } from '../common/define-type.js';
import { Structure } from '../common/structure.js';
import { fieldsNamed } from '../named-types.js';
import { type Accepts, provideRecognizers } from '../on-request.js';
import { WELL_FORMED } from '../rear-coded/items.js';
import {
  type ListItem,
  RearCodedList,
  type RearCodedListOptions,
  type RearCodedListTypeOptions,
  rearCodedType,
} from '../rear-coded/list.js';
import type { RearCodedForm } from '../rear-coded/struct.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import { recognizeByName } from '../versions/recognize-by-name.js';
import {
  type StructureType,
  type VersionedType,
  chooseGeneration,
  lacks,
} from '../versions/versioned-type.js';

/** Chooses among the Rust types of a {@link MappedRearCodedList}. */
export interface MappedRearCodedListTypeOptions<
  Bytes extends boolean = false,
> extends RearCodedListTypeOptions<Bytes> {
  /** The type of the map: one that `BitFieldVec.type` gives, or `eps.boxedSlice(eps.usize)`. */
  map?: AnyType | undefined;
}

/** Strings in any order. They are stored sorted, so that they share prefixes, with a map to their places. */
export class MappedRearCodedList<Item extends string | Uint8Array = string> extends Structure {
  /** The number of items. */
  readonly length: number = 0;
  /** @internal */
  readonly list: RearCodedList<Item>;
  /** @internal The index in `list` of each item. */
  readonly map: BitFieldVec;

  /** @internal */
  constructor(list: RearCodedList<Item>, map: BitFieldVec) {
    if (!(list instanceof RearCodedList && map instanceof BitFieldVec)) {
      throw notConstructible(new.target);
    }
    super();
    this.length = list.length;
    this.list = list;
    this.map = map;
  }

  /** A list of these items, in their order. */
  static from<const Bytes extends boolean = false>(
    items: Iterable<ListItem<NoInfer<Bytes>>>,
    options: RearCodedListOptions<Bytes> = {},
  ): MappedRearCodedList<ListItem<Bytes>> {
    const builder = RearCodedList.builder(options);
    checkIterable('strings', items);
    const all = gather(items);
    all.forEach(options.bytes ? checkBytes : checkString);
    const compare = (options.bytes ? compareBytes : compareByCodePoint) as Compare;
    const order = Uint32Array.from(all.keys()).toSorted((a, b) => compare(all[a], all[b]));
    const map = new Uint32Array(all.length);
    order.forEach((index, rank) => {
      builder.push(all[index]!);
      map[index] = rank;
    });
    return new MappedRearCodedList(builder.build(), BitFieldVec.from(map));
  }

  /** The Rust type, by default `MappedRearCodedListStr` of sux 0.15. */
  static type<const Bytes extends boolean = false>(
    options: MappedRearCodedListTypeOptions<Bytes> = {},
  ): StructureType<MappedRearCodedList<ListItem<Bytes>>> {
    return publicType(options, ['sorted', 'bytes', 'map'], () => {
      const { sorted = true, bytes = false } = options;
      checkOption('sorted', sorted, 'boolean');
      checkOption('bytes', bytes, 'boolean');
      const isSlice =
        options.map instanceof Type && options.map.typeName === boxedSlice(usize).typeName;
      const fields = isSlice ? undefined : partType<BitFieldVec>('map', options.map, 'fields');
      const generation = chooseGeneration(options, CURRENT, fields);
      return mappedType({ generation, sorted, bytes }, isSlice ? 'slice' : fields);
    });
  }

  /** The item at an index. */
  get(index: number): Item | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    const place = this.map.rounded(index);
    if (place < this.length) return this.list.get(place);
    throw damaged(STRAY_PLACE, this.map.words);
  }

  /** A copy on the heap. */
  clone(): MappedRearCodedList<Item> {
    return new MappedRearCodedList(this.list.clone(), this.map.clone()).typedAs(this);
  }

  /** The items in order. */
  *[Symbol.iterator](): IterableIterator<Item> {
    for (let index = 0; index < this.length; index++) yield this.get(index)!;
  }

  /** @internal */
  override printedParameters(): object {
    return { ratio: this.list.ratio };
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    return { list: this.list, map: this.map };
  }

  /** @internal */
  defaultType(): VersionedType {
    return mappedType({ generation: CURRENT, sorted: true, bytes: this.list.holdsBytes });
  }
}

const STRAY_PLACE = 'the map of a MappedRearCodedList points outside its list';

type Compare = (a: unknown, b: unknown) => number;

function checkString(item: unknown, index: number): void {
  if (typeof item !== 'string' || !item.isWellFormed()) throw badItem(WELL_FORMED, item, index);
}

function checkBytes(item: unknown, index: number): void {
  if (typedArrayName(item) !== 'Uint8Array') throw badItem('a Uint8Array', item, index);
  checkAttached(item as Uint8Array);
}

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a[i]! - b[i]!;
  return a.length - b.length;
}

function verifyMap({ map, length }: MappedRearCodedList): void {
  for (let index = 0; index < length; index++) {
    if (map.rounded(index) >= length) throw invalidData(STRAY_PLACE);
  }
}

function mappedType(
  form: RearCodedForm,
  map: VersionedType<BitFieldVec> | 'slice' = bitFieldVecType(form.generation, {}),
): VersionedType<MappedRearCodedList> {
  const { generation, sorted, bytes } = form;
  if (generation.ratioField !== 'ratio') lacks(generation, 'MappedRearCodedList');
  const list = rearCodedType(form);
  const define = (self: () => VersionedType): StructureType<MappedRearCodedList> => {
    const places = map === 'slice' ? boxedSlice(usize) : map.type;
    const generics = [
      ...(bytes ? ['[u8]', 'Vec<u8>'] : ['str', 'String']),
      boxedSlice(u8),
      boxedSlice(usize),
      places,
      constant('SORTED', bool, sorted, { default: true }),
    ];
    return struct(
      'sux::dict::mapped_rear_coded_list::MappedRearCodedList',
      { rcl: list.type, map: places as AnyType },
      { generics },
    ).transform<MappedRearCodedList>({
      decode: ({ rcl, map: stored }) => {
        const { length } = stored as BigUint64Array;
        if (length !== rcl.length) {
          throw invalidData(`a list of ${rcl.length} items has a map of ${length}`);
        }
        const fields =
          stored instanceof BitFieldVec ? stored : fieldsOver(stored as BigUint64Array, 64, length);
        return new MappedRearCodedList(rcl as RearCodedList, fields).readAs(self());
      },
      encode: (value) => {
        if (!(value instanceof MappedRearCodedList)) {
          throw invalidValue('a MappedRearCodedList (see MappedRearCodedList.from)', value);
        }
        const stored = map === 'slice' ? BigUint64Array.from(value.map, BigInt) : value.map;
        return { rcl: value.list, map: stored as never };
      },
    });
  };
  const parameters = ['MappedRearCodedList', list.key, map === 'slice' ? map : map.key];
  return defineType('list', generation, parameters, define, verifyMap);
}

function mappedNamed({ args }: TypeSyntax, generation: Generation): VersionedType {
  const [input, , , , map, sorted] = args;
  return mappedType(
    { generation, sorted: sorted?.name !== 'false', bytes: input?.kind === 'slice' },
    map?.name.startsWith('alloc::') ? 'slice' : map && fieldsNamed(map, generation),
  );
}

/** @internal */
export function recognizeMappedRearCodedList(
  typeName: string,
  accepts: Accepts,
): Description | undefined {
  return recognizeByName(mappedNamed, typeName, accepts);
}

// A bundle that does not use the class drops this whole module.
provideRecognizers({ recognizeMappedRearCodedList });
