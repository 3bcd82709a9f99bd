import open from './open.js';
import openCold from './open-cold.js';
import openDeep from './open-deep.js';
import openLargeHeap from './open-large-heap.js';
import records from './records.js';
import scan from './scan.js';
import start from './start.js';
import store from './store.js';

/** In the order of the report. bench/README.md describes a row. */
export const rows = [open, openLargeHeap, openDeep, openCold, start, store, scan, records].flat();
