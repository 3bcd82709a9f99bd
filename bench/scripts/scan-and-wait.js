// One of the processes that share a file. It waits before and after its scan, to be measured.
import { once } from 'node:events';
import { Numbers } from '../data/types.js';
import { sumNumbers } from '../harness/answers.js';
import { asNumbers, loadMmapIo } from '../peers/mmap-io.js';

const [library, file] = process.argv.slice(2);

process.send('ready');
await once(process, 'message');
globalThis.numbers =
  library === 'epserde' ? Numbers.mmap(file).uncase() : asNumbers(loadMmapIo()(file));
process.send(sumNumbers(globalThis.numbers));
await once(process, 'disconnect');
