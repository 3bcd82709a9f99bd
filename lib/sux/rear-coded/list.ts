import { addErrorContext, failure, invalidValue, withErrorContext } from '../../support/errors.js';
import { checkOption } from '../../support/options.js';
import { forwardToOriginal } from '../../support/originals.js';
import { typedArrayName } from '../../support/typed-arrays.js';
import {
  badArgument,
  checkCount,
  checkIterable,
  checkOptionNames,
  isIndex,
  noAnswer,
  notConstructible,
  noteFileOf,
} from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import { type Builder, Structure } from '../common/structure.js';
import { copyOf } from '../common/words.js';
import { CURRENT } from '../versions/generations.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  chooseGeneration,
  lacks,
} from '../versions/versioned-type.js';
import { ByteString } from './byte-string.js';
import type { RearCoded } from './coding.js';
import { ItemEncoder, WELL_FORMED, recoded } from './items.js';
import { RearReader, verifyRearCoded } from './reader.js';
import { type RearCodedForm, rearCodedStruct } from './struct.js';

/** The items of a {@link RearCodedList}, according to its option `bytes`. */
export type ListItem<Bytes extends boolean> = Bytes extends true ? Uint8Array : string;

/** How a {@link RearCodedList} is built. */
export interface RearCodedListOptions<Bytes extends boolean = false> {
  /** One string in this many is stored whole; 8 by default. More is smaller and slower. */
  ratio?: number | undefined;
  /** The items are `Uint8Array`s rather than strings. */
  bytes?: Bytes | undefined;
}

/** Chooses among the Rust types of a {@link RearCodedList}. */
export interface RearCodedListTypeOptions<Bytes extends boolean = false> extends TypeOptions {
  /** Rust's `SORTED`, true by default. Before sux 0.10 the value says so, and not the type. */
  sorted?: boolean | undefined;
  /** `RearCodedListSliceU8`, whose items are `Uint8Array`s. */
  bytes?: Bytes | undefined;
}

const DEFAULT_RATIO = 8;

/** A list of strings, each stored as its difference from the one before. */
export class RearCodedList<Item extends string | Uint8Array = string> extends Structure {
  /** The number of items. */
  readonly length: number;
  /** One item in this many is stored whole. */
  readonly ratio: number;
  /** Whether the items are known to be in the order of their bytes, so that a search is binary. */
  readonly isSorted: boolean;
  /** @internal */
  readonly coded: RearCoded;
  /** @internal */
  readonly holdsBytes: boolean;
  readonly #reader: RearReader;

  /** @internal */
  constructor(coded: RearCoded, holdsBytes: boolean) {
    if (coded?.pointers === undefined) throw notConstructible(new.target);
    super();
    this.length = coded.length;
    this.ratio = coded.ratio;
    this.isSorted = coded.isSorted;
    this.coded = coded;
    this.holdsBytes = holdsBytes;
    this.#reader = new RearReader(coded);
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    return {
      data: this.coded.data,
      pointers: this.coded.pointers,
      scratch: this.#reader.scratch.bytes,
    };
  }

  /** @internal */
  override noteFile(file: string): void {
    noteFileOf(this.coded.data, file);
  }

  /** A list of these items, in their order. Sort them with `compareUtf8` for a fast `indexOf`. */
  static from<const Bytes extends boolean = false>(
    items: Iterable<ListItem<NoInfer<Bytes>>>,
    options: RearCodedListOptions<Bytes> = {},
  ): RearCodedList<ListItem<Bytes>> {
    const builder = RearCodedList.builder(options) as RearCodedListBuilder<ListItem<Bytes>>;
    checkIterable('strings', items);
    builder.pushAll(items);
    return builder.build();
  }

  /** A builder, which holds only the coded bytes. */
  static builder<const Bytes extends boolean = false>(
    options: RearCodedListOptions<Bytes> = {},
  ): Builder<ListItem<Bytes>, RearCodedList<ListItem<Bytes>>> {
    return withErrorContext(() => {
      checkOptionNames(options, ['ratio', 'bytes']);
      const { ratio = DEFAULT_RATIO, bytes = false } = options;
      checkCount('ratio', ratio, 1);
      checkOption('bytes', bytes, 'boolean');
      return new RearCodedListBuilder(ratio, bytes);
    });
  }

  /** The Rust type, by default the sorted `RearCodedListStr` of sux 0.15. */
  static type<const Bytes extends boolean = false>(
    options: RearCodedListTypeOptions<Bytes> = {},
  ): StructureType<RearCodedList<ListItem<Bytes>>> {
    return publicType(options, ['sorted', 'bytes'], () => {
      const { sorted = true, bytes = false } = options;
      checkOption('sorted', sorted, 'boolean');
      checkOption('bytes', bytes, 'boolean');
      return rearCodedType({ generation: chooseGeneration(options, CURRENT), sorted, bytes });
    });
  }

  /** The item at an index. */
  get(index: number): Item | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    const reader = this.#reader;
    return (this.holdsBytes ? reader.decode(index).toBytes() : reader.textAt(index)) as Item;
  }

  /** Writes an item's bytes at the start of `bytes`, which must have room, and returns their number. */
  getInPlace(index: number, bytes: Uint8Array): number | undefined {
    if (!(bytes instanceof Uint8Array) && typedArrayName(bytes) !== 'Uint8Array') {
      throw badArgument('a Uint8Array to write into', bytes);
    }
    if (!isIndex(index, this.length)) return noAnswer(index);
    const { bytes: item, length } = this.#reader.decode(index);
    if (length > bytes.length) throw badArgument(`room for ${length} bytes`, bytes.length);
    for (let i = 0; i < length; i++) bytes[i] = item[i]!;
    return length;
  }

  /** The index of the first item equal to this string or these bytes, or -1. */
  indexOf(item: string | Uint8Array): number {
    if (!this.#setKey(item)) return -1;
    return this.isSorted ? Math.max(-1, this.#reader.bisect()) : this.#reader.scan();
  }

  /** Whether the list holds this string or these bytes. */
  has(item: string | Uint8Array): boolean {
    return this.indexOf(item) >= 0;
  }

  /** How many items of a sorted list come before this one. Those that begin with it start there. */
  lowerBound(item: string | Uint8Array): number {
    if (!this.isSorted) {
      throw addErrorContext(
        failure('INVALID_TYPE', 'lowerBound needs a sorted list; sort with compareUtf8'),
      );
    }
    if (!this.#setKey(item)) throw badArgument(WELL_FORMED, item);
    const result = this.#reader.bisect();
    return result < 0 ? -1 - result : result;
  }

  /** The items from an index on. Each costs much less than a `get`. */
  iterFrom(index: number): IterableIterator<Item> {
    checkCount('the index', index);
    return this.#reader.walk(index, (string) => this.#itemOf(string));
  }

  /** The bytes of the items from an index on, in one reused buffer: read each before the next. */
  lendFrom(index: number): IterableIterator<Uint8Array> {
    checkCount('the index', index);
    // The decoder builds on its own buffer, so the caller, who may write to it, gets another.
    const lent = new ByteString();
    return this.#reader.walk(index, ({ view, length }) => {
      lent.length = 0;
      lent.appendFrom(view, 0, length);
      return new Uint8Array(lent.view.buffer, 0, length);
    });
  }

  /** A copy on the heap. */
  clone(): RearCodedList<Item> {
    const { coded, holdsBytes } = this;
    const copy = { ...coded, data: copyOf(coded.data), pointers: copyOf(coded.pointers) };
    return new RearCodedList<Item>(copy, holdsBytes).typedAs(this);
  }

  /** The items in order. */
  [Symbol.iterator](): IterableIterator<Item> {
    return this.iterFrom(0);
  }

  /** @internal */
  override printedParameters(): object {
    return { ratio: this.ratio, isSorted: this.isSorted };
  }

  /** @internal */
  defaultType(): VersionedType {
    return rearCodedType({ generation: CURRENT, sorted: this.isSorted, bytes: this.holdsBytes });
  }

  #itemOf(string: ByteString): Item {
    return (this.holdsBytes ? string.toBytes() : string.toText(this.coded.data)) as Item;
  }

  /** False for a string that UTF-8 cannot hold. */
  #setKey(item: unknown): boolean {
    if (this.#reader.scratch.assign(item)) return true;
    if (typeof item !== 'string') throw badArgument('a string or a Uint8Array', item);
    return false;
  }

  static {
    forwardToOriginal(this, (self) => #reader in self);
  }
}

class RearCodedListBuilder<Item extends string | Uint8Array>
  extends ItemEncoder
  implements Builder<Item, RearCodedList<Item>>
{
  build(): RearCodedList<Item> {
    return new RearCodedList(this.finish(), this.holdsBytes);
  }
}

/** @internal */
export function rearCodedType(form: RearCodedForm): VersionedType<Structure> {
  const { generation, sorted, bytes } = form;
  const { endsStringsInNul } = generation;
  if (bytes && endsStringsInNul) lacks(generation, 'rear-coded list of bytes');
  const parameters = ['RearCodedList', sorted || endsStringsInNul, bytes];
  return defineType(
    'list',
    generation,
    parameters,
    (self) =>
      rearCodedStruct(form, {
        decode: (coded) => new RearCodedList(coded, bytes).readAs(self()),
        encode: (list) => {
          if (!(list instanceof RearCodedList) || list.holdsBytes !== bytes) {
            throw invalidValue(`a RearCodedList of ${bytes ? 'bytes' : 'strings'}`, list);
          }
          return recoded(list.coded, endsStringsInNul);
        },
      }),
    (list) => verifyRearCoded((list as RearCodedList).coded, !bytes),
  );
}
