// The size of a value in Rust's memory, which some alignment hashes of format 1 digest even for
// deep-copy types.

import { type Description, RANGE_BOUNDS } from '../description.js';
import { cLayoutOf, paddingTo } from '../c-layout.js';
import { isZeroCopy, partsOf } from '../properties.js';

export interface MemoryLayout {
  readonly size: number;
  readonly align: number;
}

const POINTER_BYTES = 8;

/** Whether every bit pattern is a value, so that the compiler cannot hide an enum's tag in it. */
function hasNoNiche(type: Description): boolean {
  if (type.kind === 'scalar') return !type.nonZero && type.name !== 'bool' && type.name !== 'char';
  if (type.kind === 'phantom') return true;
  return type.kind !== 'enum' && isZeroCopy(type) && partsOf(type).every(hasNoNiche);
}

function withExtraByte({ size, align }: MemoryLayout): MemoryLayout {
  return { size: size + 1 + paddingTo(align, size + 1), align };
}

/** `undefined` where the layout is the compiler's choice. `boxes` boxes vectors and strings. */
export function memoryLayoutOf(type: Description, boxes: boolean): MemoryLayout | undefined {
  if (isZeroCopy(type)) return cLayoutOf(type);
  switch (type.kind) {
    case 'string':
    case 'vec':
      return { size: (boxes || type.boxed ? 2 : 3) * POINTER_BYTES, align: POINTER_BYTES };
    case 'array':
    case 'range': {
      const item = memoryLayoutOf(type.item, boxes);
      if (item === undefined) return undefined;
      const count = type.kind === 'range' ? RANGE_BOUNDS[type.name].length : type.length;
      const all = { size: count * item.size, align: item.align };
      return type.kind === 'range' && type.name === 'RangeInclusive' ? withExtraByte(all) : all;
    }
    case 'standardEnum': {
      if (!type.args.every(hasNoNiche)) return undefined;
      const variants = type.args.map((payload) => withExtraByte(cLayoutOf(payload)));
      const size = Math.max(...variants.map((variant) => variant.size));
      const align = Math.max(...variants.map((variant) => variant.align));
      return { size: size + paddingTo(align, size), align };
    }
    case 'transform':
      return memoryLayoutOf(type.item, boxes);
    default:
      return undefined;
  }
}
