// The values of the fields that a file lacks.

import { Input } from '../../codec/bytes/input.js';
import { MemorySource } from '../../codec/bytes/source.js';
import { epsReaderOf, fullReaderOf } from '../../codec/read/read.js';
import { shapeOf } from '../../codec/shape/lower.js';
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

/** A shape of no bytes, which reads its value from these. No two reads share anything that can be changed. */
function readFrom(bytes: Uint8Array, start: number, shape: Shape): Shape {
  const source = copyOf(bytes);
  const copy = (): unknown => fullReaderOf(shape)(new Input(source, start));
  const types = typesIn(shape.type);
  const isNone = bytes === NONE && shape.kind === 'choice';
  // A user's `decode` must run only for a value that is read.
  const sample = isNone || types.every(({ kind }) => kind !== 'transform') ? copy() : {};
  if (typeof sample !== 'object' || sample === null) return { ...NOTHING, value: sample };

  const open = (over: MemorySource, readOnly: boolean): Input =>
    new Input(over, start, over.size, null, {
      source: over,
      shape,
      start,
      file: undefined,
      readOnly,
    });
  const hasNumbers = types.some((type) => 'item' in type && arrayClassOf(type.item) !== null);
  // A typed array can be written to, so each one needs bytes of its own.
  const shared =
    hasNumbers && (sample as Uint8Array).byteLength !== 0 ? undefined : open(source, false);
  return converted(NOTHING, copy, (_stored, _file, readOnly) =>
    epsReaderOf(shape)(shared?.restartAt(start) ?? open(copyOf(bytes), readOnly)),
  );
}

/** The shape that gives a missing field its value, if it can have one. */
export function shapeOfMissing(shape: Shape, field: Field | undefined): Shape | undefined {
  if (field?.default !== undefined)
    return readFrom(field.default, findHeader(copyOf(field.default)).length, shapeOf(field.type));
  const { kind, type } = withoutTransformShapes(shape);
  return kind === 'empty' || isOption(type) ? readFrom(NONE, 0, shape) : undefined;
}
