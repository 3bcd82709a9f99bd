// `#sux` in browsers and edge workers. The structures would be over a third of the code that opens a
// file, so a bundle has them only if the program imports `epserde/sux`. In Node, `#sux` is
// recognize.ts itself.

import { type EpserdeError, failure } from '../support/errors.js';
import type { Recognizer, Recognizers } from './families.js';

export type { Accepts, Context, Recognizer } from './families.js';

function leftOut(): never {
  throw failure(
    'UNKNOWN_TYPE',
    "the file holds a structure of sux, which this bundle leaves out; add import 'epserde/sux' to the program",
  );
}

export let recognizeSux: Recognizer = leftOut;
export let recognizeNested: Recognizer = leftOut;

/** The error for a name of sux that has no type. */
export let unsupported: (typeName: string) => EpserdeError | undefined = () => undefined;

export function provideSux(...given: [Recognizer, Recognizer, typeof unsupported]): void {
  [recognizeSux, recognizeNested, unsupported] = given;
}

/** Those of the families that the bundle has. */
export const recognizers: Partial<Recognizers> = {};

export function provideRecognizers(given: Partial<Recognizers>): void {
  Object.assign(recognizers, given);
}
