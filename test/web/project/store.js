// Runs in Node, and leaves the files for the job in public/.
import fs from 'node:fs';
import { WRITERS } from './samples.js';

for (const [name, write] of Object.entries(WRITERS))
  fs.writeFileSync(`public/${name}.eps`, write());
