// The second step of every load: checks that a source holds a type, and finds the shape of its body.

import type { Shape } from '../codec/shape/shape.js';
import { failure, invalidData } from '../support/errors.js';
import type { Description } from '../types/description.js';
import { evolvedShape } from './evolve/index.js';
import { mismatch } from './explain/mismatch.js';
import type { OpenSource } from './open.js';
import { shapeByHashes, shapeOfBody } from './stored-form.js';
import type { Trailer } from './trailer/trailer.js';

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

function binding(opened: OpenSource, shape: Shape, isSelfDescribed: boolean): Binding {
  return { shape, start: opened.headerBytes.length, trailer: opened.trailer, isSelfDescribed };
}

/** For a type that is found in the source. A bundle that needs no more leaves out the comparison of types. */
export function bindOwnType(
  opened: OpenSource,
  find: (opened: OpenSource) => Description,
  evolve?: unknown,
): Binding {
  if (evolve !== undefined && evolve !== false)
    throw failure(
      'INVALID_VALUE',
      'the option evolve needs a type to read as; call a method of one, as in Type.mmap(path, options)',
    );
  const shape = shapeByHashes(opened, find(opened));
  if (typeof shape === 'string') throw invalidData("the header's hashes do not fit its version");
  return binding(opened, shape, !opened.ignoresTrailer);
}

/** Checks a source against a type, or finds its type. `evolve` is the caller's option of that name. */
export function bind(opened: OpenSource, finder: TypeFinder, evolve?: unknown): Binding {
  if (typeof finder === 'function') return bindOwnType(opened, finder, evolve);
  if (evolve !== undefined && evolve !== false) {
    const { shape, isSelfDescribed } = evolvedShape(opened, finder, evolve);
    return binding(opened, shape, isSelfDescribed);
  }
  const shape = shapeOfBody(opened, finder);
  if (typeof shape === 'string') throw mismatch(shape, opened, finder);
  return binding(opened, shape, false);
}
