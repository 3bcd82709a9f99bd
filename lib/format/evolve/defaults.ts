// The values of the fields that a file lacks.

import { Input } from '../../codec/bytes/input.js';
import { MemorySource } from '../../codec/bytes/source.js';
import type { Reader } from '../../codec/read/generate-reader.js';
import { epsReaderOf, fullReaderOf } from '../../codec/read/read.js';
import { shapeOf, transformed } from '../../codec/shape/lower.js';
import { arrayClassOf } from '../../codec/shape/scalars.js';
import { type Shape, withoutTransformShapes } from '../../codec/shape/shape.js';
import type { Field } from '../../types/description.js';
import { isOption, typesIn } from '../../types/properties.js';
import { findHeader } from '../header.js';
import { NOTHING, converted } from './converted.js';

/** The body of an `Option` that is `None`. */
const NONE = Uint8Array.of(0);

function copyOf(bytes: Uint8Array): MemorySource {
  return new MemorySource(new Uint8Array(bytes).buffer, 0, bytes.length);
}

/** Reads from the start, and then goes back: a user's `decode` may ask for the same default meanwhile. */
function readAgain(input: Input, start: number, read: Reader): unknown {
  const { offset } = input;
  const value = read(input.restartAt(start));
  input.seek(offset);
  return value;
}

/** A shape of no bytes, which reads its value from these. No two reads share anything that can be changed. */
function readFrom(bytes: Uint8Array, start: number, shape: Shape): Shape {
  if (shape.kind === 'transform' && shape.type.view === undefined)
    return transformed(shape.type, readFrom(bytes, start, shape.inner));
  const [readFull, readEps] = [fullReaderOf(shape), epsReaderOf(shape)];
  const input = new Input(copyOf(bytes), start);
  const copy = (): unknown => readAgain(input, start, readFull);
  const types = typesIn(shape.type);
  // A user's `decode` must run only for a value that is read.
  const sample = bytes === NONE || types.every(({ kind }) => kind !== 'transform') ? copy() : {};
  if (sample === undefined) return converted(NOTHING, () => undefined);
  if (typeof sample !== 'object' || sample === null) return { ...NOTHING, value: sample };

  const open = (readOnly: boolean): Input => {
    const source = copyOf(bytes);
    return new Input(source, start, source.size, null, {
      source,
      shape,
      start,
      file: undefined,
      readOnly,
    });
  };
  const hasNumbers = types.some(
    (type) => (type.kind === 'vec' || type.kind === 'array') && arrayClassOf(type.item),
  );
  // A typed array can be written to, so each one needs bytes of its own.
  if (hasNumbers && (sample as Uint8Array).byteLength !== 0)
    return converted(NOTHING, copy, (_stored, _file, readOnly) => readEps(open(readOnly)));
  const shared = open(false);
  // A `Seq` cannot be changed, and makes its items anew.
  const seq = shape.kind === 'list' && shape.arrayClass === null ? readEps(shared) : undefined;
  return converted(NOTHING, copy, () => seq ?? readAgain(shared, start, readEps));
}

/** The shape that gives a missing field its value, if it can have one. */
export function shapeOfMissing(shape: Shape, field: Field | undefined): Shape | undefined {
  if (field?.default !== undefined)
    return readFrom(field.default, findHeader(copyOf(field.default)).length, shapeOf(field.type));
  const { kind, type } = withoutTransformShapes(shape);
  return kind === 'empty' || isOption(type) ? readFrom(NONE, 0, shape) : undefined;
}
