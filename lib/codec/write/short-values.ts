// An asynchronous store writes a value that could be long in steps, which is several times slower than
// the plain writer. Most such values are short, like a row with a few tags, and this finds them.

import { memoize } from '../../support/memo.js';
import { typedArrayName } from '../../support/typed-arrays.js';
import type { ListShape, RecordShape, Shape } from '../shape/shape.js';

/** Roughly the bytes of a value; `Infinity` for one that is large, or may hold an iterator or a stream. */
type Estimator = (value: unknown) => number;

const SHORT_BYTES = 2 ** 16;

/** The guess for a value whose strings are not looked at. */
const USUAL_BYTES = 1024;

function listEstimator({ item }: ListShape): Estimator {
  const estimate = estimatorOf(item);
  const leastBytes = item.minSize + 1;
  return (value) => {
    if (!Array.isArray(value) && typedArrayName(value) === undefined) return Infinity;
    const items = value as ArrayLike<unknown>;
    let bytes = items.length * leastBytes;
    if (item.size !== null && !item.isLong) return bytes;
    for (let i = 0; i < items.length && bytes <= SHORT_BYTES; i++) bytes += estimate(items[i]);
    return bytes;
  };
}

function recordEstimator({ members }: RecordShape): Estimator {
  const parts = members
    .filter(({ shape }) => shape.isLong)
    .map(({ key, shape }) => ({ key, estimate: estimatorOf(shape) }));
  return (value) => {
    if (typeof value !== 'object' || value === null) return Infinity;
    let bytes = USUAL_BYTES;
    for (const { key, estimate } of parts) {
      // A getter must run only once, and at its turn.
      const property = Object.getOwnPropertyDescriptor(value, key);
      if (property === undefined ? key in value : property.get !== undefined) return Infinity;
      bytes += estimate(property?.value);
    }
    return bytes;
  };
}

const estimatorOf: (shape: Shape) => Estimator = memoize((shape: Shape): Estimator => {
  if (shape.kind === 'string') return (value) => (typeof value === 'string' ? value.length : 0);
  if (!shape.isLong) return () => USUAL_BYTES;
  if (shape.kind === 'list') return listEstimator(shape);
  if (shape.kind === 'record') return recordEstimator(shape);
  if (shape.kind !== 'choice' || (shape.form !== 'nullable' && shape.form !== 'optional'))
    return () => Infinity;
  const estimate = estimatorOf(shape.alternatives[1]!.payload!);
  return (value) => (value === null || value === undefined ? 0 : estimate(value));
});

/** Gives a test of whether the plain writer gets through a value with no need to pause or to wait. */
export function shortnessTestOf(shape: Shape): (value: unknown) => boolean {
  if (!shape.isLong) return () => true;
  const estimate = estimatorOf(shape);
  return (value) => estimate(value) <= SHORT_BYTES;
}
