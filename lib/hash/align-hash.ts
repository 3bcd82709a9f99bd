import { type Derived, type Description, RANGE_BOUNDS } from '../types/description.js';
import { layoutOf, paddingTo, reprHints } from '../types/layout.js';
import { isZeroCopy, partsOf } from '../types/properties.js';
import { HashInput } from './hash-input.js';

/**
 * Returns the running offset after the type. It is not always the real one: Rust neither aligns a
 * nested struct first nor counts an enum's tag.
 */
function feed(input: HashInput, type: Description, offset: number): number {
  switch (type.kind) {
    case 'scalar':
    case 'unit': {
      const { size, align } = layoutOf(type);
      const padding = paddingTo(align, offset);
      input.usize(padding);
      input.usize(size);
      return offset + padding + size;
    }
    case 'phantom':
    case 'marker':
      return offset;
    case 'array': {
      if (type.length === 0) return offset;
      const afterFirst = feed(input, type.item, offset);
      // Nothing follows a deep array on the same offset, so Rust's size of its items is not needed.
      return isZeroCopy(type) ? afterFirst + (type.length - 1) * layoutOf(type.item).size : offset;
    }
    case 'tuple':
      return feedInTurn(input, Array<Description>(type.length).fill(type.item), offset);
    case 'transform':
      return feed(input, type.item, offset);
    case 'range':
      RANGE_BOUNDS[type.name].forEach(() => feed(input, type.item, 0));
      return offset;
    default:
      if ('zeroCopy' in type && type.zeroCopy) return feedImage(input, type, offset);
      for (const part of partsOf(type)) feed(input, part, 0);
      return offset;
  }
}

function feedInTurn(input: HashInput, types: readonly Description[], start: number): number {
  return types.reduce((offset, type) => feed(input, type, offset), start);
}

function feedImage(input: HashInput, type: Derived, offset: number): number {
  const { size } = layoutOf(type);
  input.usize(size);
  for (const hint of reprHints(type)) input.text(hint);
  for (const { fields } of type.kind === 'struct' ? [type] : type.variants) {
    feedInTurn(
      input,
      fields.map((field) => field.type),
      offset,
    );
  }
  return offset + size;
}

/** The bytes that ε-serde's AlignHash digests: sizes and padding. */
export function alignHashInput(type: Description): Uint8Array {
  const input = new HashInput();
  feed(input, type, 0);
  return input.toBytes();
}
