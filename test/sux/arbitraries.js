// fast-check inputs of the three kinds that indexes treat differently: dense, sparse and uneven.
import * as fc from 'fast-check';
import { bitsOfRuns, seeded } from './plain-data.js';

/** Runs a property on the same inputs every time. */
export function check(arbitraries, numRuns, predicate) {
  fc.assert(
    fc.property(...arbitraries, (...inputs) => void predicate(...inputs)),
    { seed: 1, numRuns },
  );
}

/** Stretches of random numbers, each below its own bound. A seed stands for each, so it shrinks fast. */
function stretches(bounds) {
  const stretch = fc.record({
    seed: fc.nat(),
    count: fc.integer({ min: 0, max: 120 }),
    bounds: fc.tuple(fc.constantFrom(...bounds), fc.constantFrom(...bounds)),
  });
  return fc.array(stretch, { maxLength: 3 }).map((all) =>
    all.flatMap(({ seed, count, bounds: pair }) => {
      const below = seeded(seed);
      // Fewer of the long ones, which cost the most.
      const length = Math.max(...pair) > 1000 ? count >> 3 : count;
      return Array.from({ length }, (_, i) => below(pair[i % 2]));
    }),
  );
}

export const plainBits = stretches([2, 3, 5, 70, 600, 70_000]).map((runs) =>
  bitsOfRuns([0, ...runs]),
);

/** Non-decreasing bigints, with repeats. */
export const monotone = fc
  .tuple(
    stretches([1, 2, 10, 1000, 2 ** 20, 2 ** 40]),
    fc.constantFrom(0n, 0n, 2n ** 32n, 2n ** 53n - 50n, 2n ** 63n),
  )
  .map(([gaps, first]) => {
    let sum = first;
    return gaps.map((gap) => (sum += BigInt(gap)));
  });

/** Few letters, so that strings share prefixes and repeat, some of them within a character. */
export const strings = fc.array(
  fc.string({
    unit: fc.constantFrom('a', 'b', 'é', 'è', '\ufeff', '\ufffd', '😀', 'x'.repeat(70)),
    maxLength: 4,
  }),
  { maxLength: 60, size: 'max' },
);

export const sampling = fc.record(
  {
    log2PerInventory: fc.integer({ min: 0, max: 9 }),
    log2WordsPerSubinventory: fc.integer({ min: 0, max: 4 }),
  },
  { noNullPrototype: true },
);
