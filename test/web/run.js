// Runs the packed package in a browser and in an edge worker. The arguments name parts; with none,
// all of them run.
import { runParts } from '../package/run-parts.js';
import { example } from './parts/example.js';
import { remote } from './parts/remote.js';
import { chromium, workerd } from './parts/runtimes.js';
import { sizes } from './parts/sizes.js';
import { types } from './parts/types.js';
import { closeBrowser } from './support.js';

await runParts({ chromium, workerd, remote, sizes, types, example });
await closeBrowser();
