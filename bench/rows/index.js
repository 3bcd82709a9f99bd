import any from './any.js';
import asyncCalls from './async.js';
import inferred from './inferred.js';
import evolve from './evolve.js';
import jobs from './jobs.js';
import json from './json.js';
import keptStrings from './kept-strings.js';
import map from './map.js';
import open from './open.js';
import openCold from './open-cold.js';
import openDeep from './open-deep.js';
import openLargeHeap from './open-large-heap.js';
import records from './records.js';
import remote from './remote.js';
import scan from './scan.js';
import start from './start.js';
import store from './store.js';
import stream from './stream.js';
import sux from './sux.js';
import table from './table.js';
import tableQueries from './table-queries.js';
import verify from './verify.js';

/** In the order of the report. bench/README.md describes a row. */
export const rows = [
  jobs,
  open,
  openLargeHeap,
  openDeep,
  openCold,
  ...start,
  store,
  scan,
  records,
  any,
  table,
  tableQueries,
  json,
  inferred,
  map,
  evolve,
  remote,
  verify,
  sux,
  keptStrings,
  stream,
  asyncCalls,
].flat();
