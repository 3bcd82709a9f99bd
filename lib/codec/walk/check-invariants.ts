// Goes through a sound body, and has each transform check what its bytes alone do not show, such as
// whether a hash table leads to its entries.

import { memoize } from '../../support/memo.js';
import type { Transform } from '../../types/description.js';
import { epsReaderOf } from '../read/read.js';
import type { Shape, TransformShape } from '../shape/shape.js';
import {
  type Skipper,
  eachAlternative,
  eachItem,
  eachMember,
  enterList,
  skipperOf,
} from './skip.js';

/** Throws if the ε-copy of a transform's item is damaged. */
export type Check = (stored: never) => void;

function innerShapes(shape: Shape): Shape[] {
  if (shape.kind === 'list') return [shape.item];
  if (shape.kind === 'record') return shape.members.map((member) => member.shape);
  if (shape.kind === 'choice') return shape.alternatives.flatMap(({ payload }) => payload ?? []);
  return 'inner' in shape ? [shape.inner] : [];
}

export class Audit {
  readonly #checkOf: (type: Transform) => Check | undefined;

  /** Whether a value of the shape can have anything to check. */
  readonly applies: (shape: Shape) => boolean = memoize(
    (shape: Shape): boolean =>
      (shape.kind === 'transform' && this.#checkOf(shape.type) !== undefined) ||
      innerShapes(shape).some(this.applies),
  );

  /** Checks a value and moves past it. The input must be ready for ε-copies. */
  readonly walkerOf: (shape: Shape) => Skipper = memoize((shape: Shape): Skipper =>
    this.applies(shape) ? this.#build(shape) : skipperOf(shape),
  );

  constructor(checkOf: (type: Transform) => Check | undefined) {
    this.#checkOf = checkOf;
  }

  #build(shape: Shape): Skipper {
    if (shape.kind === 'transform') return this.#transform(shape);
    if (shape.kind === 'record') return eachMember(shape, this.walkerOf);
    if (shape.kind === 'choice') return eachAlternative(shape, this.walkerOf);
    if (shape.kind !== 'list') return skipperOf(shape);
    const walkRun = eachItem(this.walkerOf(shape.item));
    return (input) => walkRun(input, 0, enterList(input, shape));
  }

  #transform({ type, inner }: TransformShape): Skipper {
    const check = this.#checkOf(type);
    if (check === undefined) return this.walkerOf(inner);
    const walkInner = this.applies(inner) ? this.walkerOf(inner) : undefined;
    const read = epsReaderOf(inner);
    return (input) => {
      const start = input.offset;
      walkInner?.(input);
      input.seek(start);
      // The value is read several times, and its zero-sized values must not count at each.
      input.emptyValues = 0;
      const stored = read(input);
      const end = input.offset;
      check(stored as never);
      input.seek(end);
      input.emptyValues = 0;
    };
  }
}
