// `epserde/sux` for bundlers. Importing it lets the calls with no type in hand open these structures.
// The other classes provide their own recognizers, so that only a program that uses one pays for it.

import { joinRecognizers } from './families.js';
import { recognizeNested, unsupported } from './nested-names.js';
import { provideRecognizers, provideSux, recognizers } from './on-request.js';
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
provideSux(joinRecognizers(recognizers), recognizeNested, unsupported);
