// `epserde/sux` for bundlers. Importing it lets the calls with no type in hand open these structures.

import { provideRecognizers } from './on-request.js';
import * as recognizers from './recognize.js';

export * from './index.js';

provideRecognizers(recognizers);
