// Reads a vector or an array as a `Seq` over the source.

import type { Input } from '../bytes/input.js';
import { type SeqPlan, StridedSeq, WalkedSeq } from '../seq/stored-seq.js';
import type { ListShape } from '../shape/shape.js';
import { enterList, findSamples, leaveList, runSkipperOf } from '../walk/skip.js';
import type { Reader, ReaderOf } from './generate-reader.js';

/**
 * A loop over `rows[i].tags[j]` reads one row many times. Its lists cannot change, so each longer one
 * is given out again: it is not walked to find its end, and goes on from the item that was last read.
 */
const MIN_RECENT_ITEMS = 9;
const RECENT_LISTS = 8;

export function seqReader(shape: ListShape, readerOf: ReaderOf): Reader {
  const { item } = shape;
  // Opening reads no item, so the code for one is not generated until it is needed.
  const readItem: Reader = (input) => (plan.readItem = readerOf(item))(input);
  const plan: SeqPlan = { shape, readItem, skipRun: runSkipperOf(item), readerOf };
  const makeSeq = (input: Input, start: number, length: number): unknown => {
    const samples = findSamples(input, shape, length);
    leaveList(input, shape, length, plan.skipRun);
    if (item.size !== null) return new StridedSeq(input, plan, start, length);
    return new WalkedSeq(input, plan, start, length, samples);
  };
  return (input) => {
    const length = enterList(input, shape);
    const start = input.offset;
    if (length < MIN_RECENT_ITEMS) return makeSeq(input, start, length);
    const recents = input.recentLists;
    for (const recent of recents) {
      if (recent.start !== start || recent.shape !== shape) continue;
      input.seek(recent.end);
      return recent.view;
    }
    const view = makeSeq(input, start, length);
    if (recents.push({ shape, start, end: input.offset, view }) > RECENT_LISTS) recents.shift();
    return view;
  };
}
