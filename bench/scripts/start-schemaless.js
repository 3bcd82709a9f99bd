import { writeSync } from 'node:fs';
import * as eps from '../../dist/bundle/index.js';

// The first console.log takes several milliseconds, which the empty script does not pay.
writeSync(1, String(eps.mmap(process.argv[2]).uncase().at(-1)));
