// Tells from a Rust name which family of structures to ask for its type.

import { failure } from '../support/errors.js';
import type { Description, Struct } from '../types/description.js';

/** Tells whether a type has the hashes that the file gives. */
export type Accepts = (candidate: Description) => boolean;

/** What it takes to recognize a type that may have any other inside it. */
export interface Context {
  /** Finds the type of any extension. */
  readonly recognize: Recognizer;
  /** Is applied to each type that `recognize` gives. */
  readonly finish: (type: Description) => Description;
  /** The struct that has the name, if a trailer describes it. */
  readonly stored?: Struct;
  /** What is left for a search that is under way. */
  readonly budget?: { tries: number };
}

export type Recognizer = (
  typeName: string,
  accepts: Accepts,
  context: Context,
) => Description | undefined;

/** How the names of each family begin. */
const FAMILIES = [
  ['sux::bits::', 'Vector'],
  ['sux::rank_sel::', 'RankSelect'],
  ['sux::traits::rank_sel::', 'RankSelect'],
  ['sux::dict::elias_fano::', 'EliasFano'],
  ['sux::dict::rear_coded_list::', 'RearCoded'],
  ['sux::dict::mapped_', 'MappedRearCodedList'],
  ['sux::array::partial_array::PartialArray', 'PartialArray'],
  ['sux::list::prefix_sum_', 'PrefixSumIntList'],
  ['sux::list::comp_int_', 'CompIntList'],
  ['sux::func::vfunc::', 'VFunc'],
  ['sux::dict::vfilter::', 'VFilter'],
  ['sux::func::signed::', 'SignedFunc'],
  ['sux::dict::signed_vfunc::', 'SignedFunc'],
] as const;

export type Recognizers = Record<`recognize${(typeof FAMILIES)[number][1]}`, Recognizer>;

/** Joins the recognizers of the families. A browser's bundle has only those of the classes that it uses. */
export function joinRecognizers(recognizers: Partial<Recognizers>): Recognizer {
  return (typeName, ...rest) => {
    const family = FAMILIES.find(([path]) => typeName.startsWith(path))?.[1];
    if (family === undefined) return undefined;
    const recognize = recognizers[`recognize${family}`];
    if (recognize !== undefined) return recognize(typeName, ...rest);
    throw failure(
      'UNKNOWN_TYPE',
      `the file holds a structure of sux, which this bundle leaves out; use the class ${family} of 'epserde/sux' somewhere in the program`,
    );
  };
}
