// `#sux` in browsers and edge workers. The structures would be over a third of the code that opens a
// file, so a bundle has them only if the program imports `epserde/sux`. In Node, `#sux` is
// recognize.ts itself.

import { failure } from '../support/errors.js';
import type { Description } from '../types/description.js';

type Recognizer = (
  typeName: string,
  accepts: (candidate: Description) => boolean,
) => Description | undefined;

const recognizers: Record<string, Recognizer> = {};

/** Takes them by the names that they have here. */
export function provideRecognizers(given: Record<string, Recognizer>): void {
  Object.assign(recognizers, given);
}

function onRequest(name: string, cure: string = "add import 'epserde/sux' to"): Recognizer {
  return (typeName, accepts) => {
    const recognize = recognizers[`recognize${name}`];
    if (recognize !== undefined) return recognize(typeName, accepts);
    throw failure(
      'UNKNOWN_TYPE',
      `the file holds a structure of sux, which this bundle leaves out; ${cure} the program`,
    );
  };
}

function onUse(name: string): Recognizer {
  return onRequest(name, `use the class ${name} of 'epserde/sux' somewhere in`);
}

export const recognizeVector = onRequest('Vector');
export const recognizeRankSelect = onRequest('RankSelect');
export const recognizeEliasFano = onRequest('EliasFano');
export const recognizeRearCoded = onRequest('RearCoded');
export const recognizeVFunc = onUse('VFunc');
export const recognizeVFilter = onUse('VFilter');
export const recognizeSignedFunc = onUse('SignedFunc');
