// `#sux` in browsers and edge workers. The structures would be over a third of the code that opens a
// file, so a bundle has them only if the program imports `epserde/sux`. In Node, `#sux` is
// recognize.ts itself.

import { failure } from '../support/errors.js';
import type * as recognize from './recognize.js';

type Recognizers = typeof recognize;

let recognizers: Recognizers | undefined;

export function provideRecognizers(given: Recognizers): void {
  recognizers = given;
}

function onRequest(name: keyof Recognizers): Recognizers[typeof name] {
  return (typeName, accepts) => {
    if (recognizers !== undefined) return recognizers[name](typeName, accepts);
    throw failure(
      'UNKNOWN_TYPE',
      "the file holds a structure of sux, which this bundle leaves out; add import 'epserde/sux' to the program",
    );
  };
}

export const recognizeVector = onRequest('recognizeVector');
export const recognizeRankSelect = onRequest('recognizeRankSelect');
export const recognizeEliasFano = onRequest('recognizeEliasFano');
export const recognizeRearCoded = onRequest('recognizeRearCoded');
