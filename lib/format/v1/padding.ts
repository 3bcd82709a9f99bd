// Twice, a release changed some types' padding and left their hashes alone. Only the body can then
// tell which release wrote it.

import { Input } from '../../codec/bytes/input.js';
import type { Shape } from '../../codec/shape/shape.js';
import { skipperOf } from '../../codec/walk/skip.js';
import type { Source } from '../../codec/bytes/source.js';
import { failure, ifPossible, invalidData } from '../../support/errors.js';
import { paddingTo } from '../../types/c-layout.js';

/** Notes where padding is, and demands the zeros that Rust writes there. */
class PaddingTracer extends Input {
  /** The start and the end of each run of padding. */
  readonly trace: number[] = [];

  override pad(unit: number): void {
    const { offset } = this;
    const count = paddingTo(unit, offset);
    if (count === 0) return;
    this.require(count);
    if (this.source.slice(offset, count).some((byte) => byte !== 0)) {
      throw invalidData(`the padding at byte ${offset} is not zeros`);
    }
    this.trace.push(offset, offset + count);
    this.skip(count);
  }
}

/** `undefined` unless the shape accounts for the whole body. */
function tracePadding(shape: Shape, input: PaddingTracer): number[] | undefined {
  return ifPossible(() => {
    skipperOf(shape)(input);
    return input.offset === input.size ? input.trace : undefined;
  });
}

function isSameTrace(left: readonly number[], right: readonly number[]): boolean {
  return left.length === right.length && left.every((offset, i) => offset === right[i]);
}

/** The one shape that fits the body, or any of several that find its padding in the same places. */
export function choosePadding(
  shapes: readonly Shape[],
  source: Source,
  start: number,
  end: number | undefined,
): Shape {
  const [first, ...others] = shapes.flatMap((shape) => {
    const trace = tracePadding(shape, new PaddingTracer(source, start, end));
    return trace === undefined ? [] : [{ shape, trace }];
  });
  if (first === undefined) {
    throw invalidData('the size and padding of the value fit no release that writes its hashes');
  }
  if (others.every(({ trace }) => isSameTrace(trace, first.trace))) return first.shape;
  throw failure(
    'VERSION',
    'two releases of epserde give this type the same hashes and different padding, and the data fits both; write it again in format 2.0, of epserde 0.13',
  );
}
