import { boxedSlice, phantom } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import {
  type AnyType,
  type Eps,
  type Full,
  type Input,
  Type,
  descriptionOf,
} from '../../api/type.js';
import { EpserdeError, failure, invalidValue, withErrorContext } from '../../support/errors.js';
import { checkOption } from '../../support/options.js';
import { freezeType, withBuiltInParts } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import type { TypeSyntax } from '../../types/parse-syntax.js';
import { isDerived } from '../../types/properties.js';
import { replacedArguments, storedTypeName, valueTypeName } from '../../types/type-name.js';
import {
  badItem,
  checkCount,
  checkIterable,
  checkOptionNames,
  gather,
  isIndex,
  noAnswer,
  notConstructible,
} from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import { Structure } from '../common/structure.js';
import { EliasFano } from '../elias-fano/list.js';
import { firstArgument } from '../nested-names.js';
import { type Accepts, type Context, provideRecognizers } from '../on-request.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import { recognizeByName } from '../versions/recognize-by-name.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  chooseGeneration,
  lacks,
} from '../versions/versioned-type.js';
import {
  type Positions,
  type PositionsForm,
  type StoredPositions,
  buildPositions,
  decodePositions,
  eachPosition,
  encodePositions,
  lengthOf,
  positionsType,
  rankOf,
  strayPosition,
  verifyPositions,
} from './positions.js';

/** How a {@link PartialArray} is built. */
export interface PartialArrayOptions<T extends AnyType = AnyType> {
  /** The type of the values. */
  valueType: T;
  /** The number of positions. By default, the last one with a value is the last of all. */
  length?: number | undefined;
  /** Lists the positions, rather than keep a bit for each. By default, if under one in eight has a value. */
  sparse?: boolean | undefined;
}

/** Chooses among the Rust types of a {@link PartialArray}. */
export interface PartialArrayTypeOptions<T extends AnyType = AnyType> extends TypeOptions {
  /** The type of the values. */
  valueType: T;
  /** Rust's `SparsePartialArray`, rather than `DensePartialArray`. */
  sparse?: boolean | undefined;
  /** The type that Rust's `try_into_unaligned` gives a sparse array. */
  unaligned?: boolean | undefined;
}

/** An array, a typed array or a `Seq`. */
interface Values<Value> {
  readonly length: number;
  at(index: number): Value | undefined;
}

const SPARSE_RATIO = 8;

/** With more positions than this for each value, a file's size says little of its length. */
const UNBOUNDED_RATIO = 1024;

/** An array in which only some positions have values. The others take a bit or less. */
export class PartialArray<Value = unknown> extends Structure {
  /** The number of positions. */
  readonly length: number = 0;
  /** The number of positions that have values. */
  readonly count: number = 0;
  /** Whether it lists those positions, rather than keep a bit for every position. */
  readonly isSparse: boolean;
  /** @internal */
  readonly positions: Positions;
  /** @internal */
  readonly values: Values<Value>;
  /** @internal */
  readonly valueType: AnyType;

  /** @internal */
  constructor(positions: Positions, values: Values<Value>, valueType: AnyType) {
    if (!(positions instanceof Structure && valueType instanceof Type)) {
      throw notConstructible(new.target);
    }
    super();
    this.length = lengthOf(positions);
    this.count = values.length;
    this.isSparse = positions instanceof EliasFano;
    this.positions = positions;
    this.values = values;
    this.valueType = valueType;
  }

  /** An array of these pairs, such as a `Map` gives, in any order. A repeated position is an error. */
  static from<T extends AnyType>(
    pairs: Iterable<readonly [position: number, value: Input<T>]>,
    options: PartialArrayOptions<T>,
  ): PartialArray<Full<T>>;
  static from(pairs: Iterable<Pair>, options: Partial<PartialArrayOptions> = {}): PartialArray {
    return withErrorContext(() => {
      checkOptionNames(options, ['valueType', 'length', 'sparse']);
      const valueType = checkValueType(options);
      if (options.length !== undefined) checkCount('the length', options.length);
      const sorted = sortedEntries(pairs, options.length ?? Number.MAX_SAFE_INTEGER);
      const { length = (sorted.at(-1)?.position ?? -1) + 1 } = options;
      const { sparse = length > SPARSE_RATIO * sorted.length } = options;
      checkOption('sparse', sparse, 'boolean');
      const values = valuesOf(sorted, valueType);
      const positions = buildPositions(
        Float64Array.from(sorted, ({ position }) => position),
        length,
        sparse,
      );
      return new PartialArray(positions, values, valueType);
    });
  }

  /** The Rust type, by default `DensePartialArray` of sux 0.15. */
  static type<T extends AnyType>(
    options: PartialArrayTypeOptions<T>,
  ): Type<PartialArray, PartialArray<Full<T>>, PartialArray<Eps<T>>, false>;
  static type(options: Partial<PartialArrayTypeOptions> = {}): AnyType {
    return publicType(options, ['valueType', 'sparse', 'unaligned'], () => {
      const { sparse = false, unaligned = false } = options;
      checkOption('sparse', sparse, 'boolean');
      checkOption('unaligned', unaligned, 'boolean');
      const generation = chooseGeneration(options, CURRENT);
      // sux 0.10 shares a generation with 0.11, since their other structures are the same.
      if (/^0\.10\b/.test(options.sux ?? '')) {
        throw failure('INVALID_TYPE', 'sux 0.10 has no PartialArray in a supported layout');
      }
      return partialArrayType({ generation, sparse, unaligned }, checkValueType(options));
    });
  }

  /** The value at a position, if it has one. */
  get(position: number): Value | undefined {
    if (!isIndex(position, this.length)) return noAnswer(position);
    const rank = rankOf(this.positions, position);
    if (rank >= this.count) throw strayPosition(this.positions);
    return rank < 0 ? undefined : this.values.at(rank);
  }

  /** The positions that have values, in order, each with its value. */
  *entries(): IterableIterator<[position: number, value: Value]> {
    let rank = 0;
    for (const position of eachPosition(this.positions)) yield [position, this.values.at(rank++)!];
  }

  /** A copy on the heap, whose values are full copies. */
  clone(): PartialArray<Value> {
    const { positions, values, valueType } = this;
    return new PartialArray(positions.clone(), fullCopy(values, valueType), valueType).typedAs(
      this,
    );
  }

  /** What `get` gives for each position. */
  *[Symbol.iterator](): IterableIterator<Value | undefined> {
    let next = 0;
    for (const [position, value] of this.entries()) {
      for (; next < position; next++) yield undefined;
      yield value;
      next++;
    }
    for (; next < this.length; next++) yield undefined;
  }

  /** @internal */
  override takesNoRoom(): boolean {
    return this.length > UNBOUNDED_RATIO * this.count && this.isSparse;
  }

  /** @internal */
  override printedParameters(): object {
    return { count: this.count, isSparse: this.isSparse };
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    return { index: this.positions, values: this.values };
  }

  /** @internal */
  defaultType(): VersionedType {
    const form = { generation: CURRENT, sparse: this.isSparse, unaligned: false };
    return partialArrayType(form, this.valueType);
  }
}

type Pair = readonly [position: number, value: unknown];

function checkValueType({ valueType }: { valueType?: AnyType }): AnyType {
  descriptionOf(valueType, 'the option valueType');
  return valueType!;
}

/** `index` is its place among the pairs that were given. */
interface Entry {
  readonly position: number;
  readonly value: unknown;
  readonly index: number;
}

function sortedEntries(pairs: Iterable<Pair>, length: number): Entry[] {
  checkIterable('pairs', pairs);
  const all = gather(pairs, (pair, index): Entry => {
    if (!Array.isArray(pair) || pair.length !== 2)
      throw badItem('a pair [position, value]', pair, index);
    const [position, value] = pair;
    if (!isIndex(position, length)) throw badItem(`a position below ${length}`, position, index);
    return { position, value, index };
  }).toSorted((a, b) => a.position - b.position);
  const repeated = all.find(({ position }, rank) => position === all[rank + 1]?.position);
  if (repeated === undefined) return all;
  throw failure('INVALID_VALUE', `the position ${repeated.position} is given twice`);
}

/** The error for a bad value counts among the pairs as they were given, and not as they were sorted. */
function valuesOf(sorted: readonly Entry[], valueType: AnyType): Values<unknown> {
  try {
    return fullCopy(
      sorted.map(({ value }) => value),
      valueType,
    );
  } catch (error) {
    if (!(error instanceof EpserdeError) || error.field === undefined) throw error;
    const given = (rank: string): string => String(sorted[Number(rank)]!.index);
    error.field = error.field.replace(/\d+/, given);
    error.stack &&= error.stack.replace(/(?<=\[)\d+/, given);
    error.message = error.message.replace(/\d+/, given);
    throw error;
  }
}

/** Checks the values, and gives them the form that a file's would have. Numbers go into a typed array. */
function fullCopy<Value>(values: Values<Value>, valueType: AnyType): Values<Value> {
  const slice = boxedSlice(valueType);
  return slice.deserializeFull(slice.serialize(values as never)) as Values<Value>;
}

/**
 * The same values, with vectors and strings boxed as a file has them. In sux 0.15 the phantom keeps
 * the type as it was given, which a struct does here only if no other field has that very type.
 */
function boxed(type: Description): Description {
  if (storedTypeName(type) === valueTypeName(type)) return type;
  if (isDerived(type)) {
    const replaced: readonly unknown[] = replacedArguments(type);
    const generics = type.generics.map((each) =>
      replaced.includes(each) ? boxed(each as Description) : each,
    );
    return freezeType({ ...type, generics });
  }
  const inner = withBuiltInParts(type, boxed);
  return 'boxed' in inner ? freezeType({ ...inner, boxed: true }) : inner;
}

/** Two types with one name may differ in their fields or their conversions, so a key numbers them. */
const numbersOfTypes = new WeakMap<Description, number>();
let typesNumbered = 0;

function partialArrayType(form: PositionsForm, valueType: AnyType): VersionedType<PartialArray> {
  const { generation, sparse, unaligned } = form;
  if (generation.ratioField !== 'ratio') lacks(generation, 'PartialArray');
  const description = descriptionOf(valueType, 'the values');
  if (!numbersOfTypes.has(description)) numbersOfTypes.set(description, typesNumbered++);
  const define = (self: () => VersionedType): StructureType<PartialArray> => {
    const index = positionsType(form);
    const values = boxedSlice(generation === CURRENT ? new Type(boxed(description)) : valueType);
    const isDefault = storedTypeName(description) === valueTypeName(description);
    return struct(
      'sux::array::partial_array::PartialArray',
      { index, values, _marker: phantom(valueType) },
      { generics: isDefault ? [valueType, index] : [valueType, index, values] },
    ).transform<PartialArray>({
      decode: (stored) => {
        const items = stored.values as Values<unknown>;
        const positions = decodePositions(stored.index as StoredPositions, items.length);
        return new PartialArray(positions, items, valueType).readAs(self());
      },
      encode: (array) => {
        if (!(array instanceof PartialArray)) {
          throw invalidValue('a PartialArray (see PartialArray.from)', array);
        }
        return { index: encodePositions(array.positions, form), values: array.values } as never;
      },
    });
  };
  const parameters = ['PartialArray', sparse, unaligned, numbersOfTypes.get(description)!];
  return defineType(
    'list',
    generation,
    parameters,
    define,
    (_, stored: { index: StoredPositions }) => verifyPositions(stored.index),
  );
}

function formNamed({ args: [, index] }: TypeSyntax, generation: Generation): PositionsForm {
  const sparse = index?.name.endsWith('::SparseIndex') === true;
  return { generation, sparse, unaligned: sparse && index.args[1]?.name.endsWith('U') === true };
}

/** @internal */
export function recognizePartialArray(
  typeName: string,
  accepts: Accepts,
  context: Context,
): Description | undefined {
  const found = new Map<Description | undefined, Description | undefined>();
  const completes = (valueType: Description): boolean => {
    const typeNamed = (type: TypeSyntax, generation: Generation): VersionedType =>
      partialArrayType(formNamed(type, generation), new Type(valueType));
    found.set(valueType, recognizeByName(typeNamed, typeName, accepts, new Map()));
    return found.get(valueType) !== undefined;
  };
  return found.get(firstArgument(typeName, completes, context));
}

// A bundle that does not use the class drops this whole module.
provideRecognizers({ recognizePartialArray });
