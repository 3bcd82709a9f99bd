// `epserde/sux` for bundlers. Importing it lets the calls with no type in hand open these structures.
// The other classes provide their own recognizers, so that only a program that uses one pays for it.

import { recognizeNested, unsupported } from './nested-names.js';
import { provideRecognizers, provideUnsupported } from './on-request.js';
import {
  recognizeEliasFano,
  recognizeRankSelect,
  recognizeRearCoded,
  recognizeVector,
} from './recognize.js';

export * from './index.js';

provideUnsupported(unsupported);
provideRecognizers({
  recognizeEliasFano,
  recognizeNested,
  recognizeRankSelect,
  recognizeRearCoded,
  recognizeVector,
});
