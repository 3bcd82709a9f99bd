// The survey stops at some depth and at mixed values, so it can miss a cycle. It would then follow
// every path among the linked objects, and there can be billions. This finds the cycle first.

import { Ancestors } from '../extensions/ancestors.js';
import { cycle, kindOfObject } from '../extensions/kinds.js';
import { flattened } from '../support/iterables.js';
import { MAX_MAP_SIZE, MAX_WHOLE_DEPTH, valueTooDeep } from '../support/limits.js';

/** One container in so many is noted, which is enough to see that some keep coming back. */
const SAMPLE_STRIDE = 1021;

/** With so many samples in a row seen before, the survey is mostly going over the same objects. */
const MAX_REPEATS = 32;

/** A container with fewer values in and below it is as quickly searched again as remembered. */
const MIN_REMEMBERED_VALUES = 256;

interface Frame {
  readonly container: object;
  readonly parts: readonly unknown[];
  readonly valuesBefore: number;
  next: number;
}

/** The values directly inside an object. A `Seq` cannot be part of a cycle, and so has none. */
function partsOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  const kind = kindOfObject(value);
  if (kind === 'object') return Object.values(value);
  if (kind === 'map') return [...flattened(value as Map<unknown, unknown>)];
  return kind === 'set' ? [...(value as Set<unknown>)] : undefined;
}

/** Takes time in proportion to the objects of the value, however often each is shared. */
function refuseCycles(root: unknown): void {
  const ancestors = new Ancestors();
  const searched = new Set<object>();
  const frames: Frame[] = [];
  let values = 0;
  const visit = (value: unknown): void => {
    values++;
    if (typeof value !== 'object' || value === null || searched.has(value)) return;
    const parts = partsOf(value);
    if (parts === undefined) return;
    if (frames.length === MAX_WHOLE_DEPTH) throw ancestors.locate(valueTooDeep(), value);
    if (!ancestors.enter(value)) throw ancestors.locate(cycle(), value);
    frames.push({ container: value, parts, valuesBefore: values, next: 0 });
  };
  visit(root);
  for (let frame = frames.at(-1); frame !== undefined; frame = frames.at(-1)) {
    if (frame.next < frame.parts.length) {
      visit(frame.parts[frame.next++]);
      continue;
    }
    frames.pop();
    ancestors.leave();
    if (values - frame.valuesBefore >= MIN_REMEMBERED_VALUES && searched.size < MAX_MAP_SIZE)
      searched.add(frame.container);
  }
}

/** Carries an error whose path is whole out of the survey, which would add steps to it. */
export class SearchFailure extends Error {}

/** Searches a value for cycles, once, if its survey shows a sign of them. Most values show none. */
export class CycleGuard {
  readonly #root: unknown;
  /** `undefined` once the search has run. */
  #samples: Set<object> | undefined = new Set();
  #untilSample = SAMPLE_STRIDE;
  #repeats = 0;

  constructor(root: unknown) {
    this.#root = root;
  }

  /** Called for each container that the survey enters. */
  meet(container: object): void {
    if (--this.#untilSample > 0) return;
    this.#untilSample = SAMPLE_STRIDE;
    this.#repeats = this.#samples?.has(container) ? this.#repeats + 1 : 0;
    this.#samples?.add(container);
    if (this.#repeats === MAX_REPEATS) this.search();
  }

  search(): void {
    if (this.#samples === undefined) return;
    this.#samples = undefined;
    try {
      refuseCycles(this.#root);
    } catch (error) {
      throw new SearchFailure('', { cause: error });
    }
  }
}
