// The second step of every load: checks that a source holds a type, and finds the shape of its body.

import type { Shape } from '../codec/shape/shape.js';
import { equalBytes } from '../support/bytes.js';
import type { Description } from '../types/description.js';
import { mismatch } from './explain/mismatch.js';
import { majorVersionOf } from './header.js';
import { OpenSource } from './open.js';
import { candidateShapes, storedFormOf } from './stored-form.js';
import type { Trailer } from './trailer/trailer.js';
import { choosePadding } from './v1/index.js';

/** A type, or a way to find it in the source. */
export type TypeFinder = Description | ((opened: OpenSource) => Description);

/** Where a source's value is, and how it is laid out. */
export interface Binding {
  readonly shape: Shape;
  readonly start: number;
  readonly trailer: Trailer | undefined;
  /** The source gave its own type, so what its values look like depends on its trailer. */
  readonly isSelfDescribed: boolean;
}

function shapeOfBody(opened: OpenSource, type: Description): Shape {
  const { source, headerBytes, trailer } = opened;
  const usual = majorVersionOf(headerBytes) === 1 ? undefined : storedFormOf(type, undefined);
  if (usual !== undefined && equalBytes(headerBytes, usual.header)) return usual.shape;
  // The name is no part of the check, and format 1 has many ways to hash a type.
  const shapes = candidateShapes(type, opened.header);
  if (typeof shapes === 'string') throw mismatch(shapes, opened, type);
  return shapes.length === 1
    ? shapes[0]!
    : choosePadding(shapes, source, headerBytes.length, trailer?.bodyEnd);
}

export function bind(opened: OpenSource, finder: TypeFinder): Binding {
  const isFound = typeof finder === 'function';
  return {
    shape: shapeOfBody(opened, isFound ? finder(opened) : finder),
    start: opened.headerBytes.length,
    trailer: opened.trailer,
    isSelfDescribed: isFound && !opened.ignoresTrailer,
  };
}
