// `#sux` in browsers and edge workers. The structures would be over a third of the code that opens a
// file, so a bundle has them only if the program imports `epserde/sux`. In Node, `#sux` is
// recognize.ts itself.

import { type EpserdeError, failure } from '../support/errors.js';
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

/** The error for a name of sux that has no type. */
export let unsupported = (_typeName: string): EpserdeError | undefined => undefined;

export function provideUnsupported(given: typeof unsupported): void {
  unsupported = given;
}

const recognizers: Record<string, Recognizer> = {};

/** Takes them by the names that they have here. */
export function provideRecognizers(given: Record<string, Recognizer>): void {
  Object.assign(recognizers, given);
}

function onRequest(name: string, cure: string = "add import 'epserde/sux' to"): Recognizer {
  return (...args) => {
    const recognize = recognizers[`recognize${name}`];
    if (recognize !== undefined) return recognize(...args);
    throw failure(
      'UNKNOWN_TYPE',
      `the file holds a structure of sux, which this bundle leaves out; ${cure} the program`,
    );
  };
}

function onUse(name: string): Recognizer {
  return onRequest(name, `use the class ${name} of 'epserde/sux' somewhere in`);
}

export const recognizeNested = onRequest('Nested');
export const recognizeVector = onRequest('Vector');
export const recognizeRankSelect = onRequest('RankSelect');
export const recognizeEliasFano = onRequest('EliasFano');
export const recognizeRearCoded = onRequest('RearCoded');
export const recognizeVFunc = onUse('VFunc');
export const recognizeVFilter = onUse('VFilter');
export const recognizeSignedFunc = onUse('SignedFunc');
export const recognizePartialArray = onUse('PartialArray');
export const recognizeMappedRearCodedList = onUse('MappedRearCodedList');
export const recognizePrefixSumIntList = onUse('PrefixSumIntList');
export const recognizeCompIntList = onUse('CompIntList');
