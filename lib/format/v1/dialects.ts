// Every way in which the releases of the Rust crate that write format 1 differ, as one table.

import { RANGE_BOUNDS } from '../../types/description.js';
import type { AlignRules, TypeRules } from '../../types/hash/rules.js';

/** How the body is laid out. */
export interface BodyRules {
  /** A `RangeInclusive` ends in the bool that says it was iterated to its end. */
  readonly exhaustedFlag: boolean;
  /** Ranges are zero-copy, so those that are `Copy` are images in a vector or an array. */
  readonly rangeImages: boolean;
  /** A struct is padded to its own alignment, and not only to the padding units of its fields. */
  readonly padsToAlignment: boolean;
}

/** A marker or a standard type by its name, or a way of combining types. */
export type Feature = string;

export interface Dialect {
  /** The first release with these rules: 0.10.2 is `[10, 2]`. */
  readonly since: readonly [minor: number, patch: number];
  /** The minor version of the format. */
  readonly minor: number;
  /** The type of the header's name in schema rows. */
  readonly nameType: string;
  /** Dialects share each of these objects for as long as nothing in it changes. */
  readonly type: TypeRules;
  readonly align: AlignRules;
  readonly body: BodyRules;
  readonly lacks: readonly Feature[];
}

type Change = Pick<Dialect, 'since'> &
  Partial<Pick<Dialect, 'minor' | 'nameType'>> & {
    readonly type?: Partial<TypeRules>;
    readonly align?: Partial<AlignRules>;
    readonly body?: Partial<BodyRules>;
    readonly adds?: readonly Feature[];
    readonly drops?: readonly Feature[];
  };

/** The ways of combining types that some release lacks, worded for an error message. */
export const COMBINATIONS = {
  enums: 'enums',
  tupleStructs: 'tuple structs',
  longTuples: 'tuples of 12 members',
  phantomImages: 'PhantomData inside zero-copy data',
  rangeFullImages: 'RangeFull inside zero-copy data',
  deepIndices: 'ranges of deep-copy types',
  rangeItems: 'vectors or arrays of ranges that are not Copy',
  zeroPadding: 'way to pad a run of zero-sized items',
  oddPadding: 'sound way to pad ranges whose size is not a power of two',
} as const;

const RANGES = [...Object.keys(RANGE_BOUNDS), 'RangeFull'];
const DEFAULT_HASHER = 'std::hash::DefaultHasher';
const BUILD_HASHER = 'core::hash::BuildHasherDefault';

const FIRST: Dialect = {
  since: [2, 0],
  minor: 0,
  nameType: 'alloc::string::String',
  type: {
    constants: 'none',
    modulePaths: false,
    discriminants: false,
    tupleMarks: ['()'],
    boxing: 'nowhere',
    boxesPhantomArguments: false,
    vecLabel: 'Vec',
    stringLabel: 'String',
    sliceReferenceLabel: '&[]',
  },
  align: {
    array: 'whole',
    tuple: 'dropsPadding',
    deepParts: 'reset',
    variants: 'resetOnce',
    imageEnd: 'lastField',
    range: 'whole',
    Option: 'reset',
    Result: 'fresh',
    Bound: 'afterWhole',
    ControlFlow: 'afterWhole',
    reprOrder: 'source',
  },
  body: { exhaustedFlag: true, rangeImages: true, padsToAlignment: false },
  lacks: [
    ...Object.values(COMBINATIONS).filter((feature) => feature !== COMBINATIONS.deepIndices),
    ...RANGES,
    'NonZero',
    'Bound',
    'ControlFlow',
    'Result',
    DEFAULT_HASHER,
    BUILD_HASHER,
    '&str',
    '&[]',
    '&mut[]',
    '*const',
    'fn',
  ],
};

/** Each row holds what changed since the row above. */
const CHANGES: readonly Change[] = [
  { since: [2, 2], body: { padsToAlignment: true } },
  { since: [3, 0], minor: 1, adds: [COMBINATIONS.enums, COMBINATIONS.tupleStructs] },
  { since: [4, 1], adds: ['NonZero', DEFAULT_HASHER] },
  { since: [6, 0], type: { constants: 'valuesThenNames' } },
  { since: [6, 1], adds: [COMBINATIONS.phantomImages] },
  { since: [6, 2], adds: [...RANGES, 'Bound', 'ControlFlow', COMBINATIONS.rangeFullImages] },
  { since: [7, 0], adds: ['&[]'] },
  {
    since: [8, 0],
    type: { sliceReferenceLabel: 'Vec' },
    align: {
      array: 'item',
      tuple: 'keepsPadding',
      deepParts: 'fresh',
      range: 'wholeIndexTwice',
      Option: 'fresh',
      Bound: 'none',
      ControlFlow: 'fresh',
    },
    adds: [COMBINATIONS.longTuples],
    drops: ['[]', COMBINATIONS.deepIndices],
  },
  { since: [9, 0], type: { tupleMarks: ['(', ')'] }, adds: ['[]'] },
  {
    since: [10, 0],
    type: { boxing: 'outermost', vecLabel: 'Box<[]>', sliceReferenceLabel: '&[]' },
    align: { reprOrder: 'sorted' },
    body: { rangeImages: false },
    adds: [COMBINATIONS.rangeItems, COMBINATIONS.oddPadding],
    drops: ['[]', '&[]', COMBINATIONS.rangeFullImages],
  },
  { since: [10, 1], type: { boxing: 'everywhere', stringLabel: 'Box<str>' }, drops: ['str'] },
  {
    since: [10, 2],
    type: { stringLabel: 'String' },
    align: { range: 'indexTwice' },
    adds: ['str', '[]', COMBINATIONS.deepIndices],
  },
  { since: [10, 4], nameType: '&str' },
  { since: [11, 4], adds: [BUILD_HASHER, '&str', '&[]'] },
  {
    since: [12, 0],
    align: { range: 'storedFields', Option: 'none', ControlFlow: 'none' },
    adds: [COMBINATIONS.rangeFullImages],
  },
  { since: [12, 5], adds: ['*const'] },
];

/** The last patch release of each series that writes format 1. */
export const LAST_PATCHES: Readonly<Record<number, number>> = {
  2: 2,
  3: 1,
  4: 2,
  5: 1,
  6: 3,
  7: 0,
  8: 0,
  9: 0,
  10: 4,
  11: 5,
  12: 6,
};

function changed<Rules>(rules: Rules, change: Partial<Rules> | undefined): Rules {
  return change === undefined ? rules : { ...rules, ...change };
}

function applyChanges(): Dialect[] {
  const dialects = [FIRST];
  for (const { type, align, body, adds = [], drops = [], ...rest } of CHANGES) {
    const before = dialects.at(-1)!;
    dialects.push({
      ...before,
      ...rest,
      type: changed(before.type, type),
      align: changed(before.align, align),
      body: changed(before.body, body),
      lacks: [...before.lacks.filter((feature) => !adds.includes(feature)), ...drops],
    });
  }
  return dialects;
}

/** Oldest first. */
export const DIALECTS: readonly Dialect[] = applyChanges();
