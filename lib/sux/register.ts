// `epserde/sux` for bundlers. Importing it lets the calls with no type in hand open these structures.
// The static functions provide their own recognizers, so that only a program that uses one pays for it.

import { provideRecognizers } from './on-request.js';
import {
  recognizeEliasFano,
  recognizeRankSelect,
  recognizeRearCoded,
  recognizeVector,
} from './recognize.js';

export * from './index.js';

provideRecognizers({
  recognizeEliasFano,
  recognizeRankSelect,
  recognizeRearCoded,
  recognizeVector,
});
