// An extension whose writer is large defines its type in two steps. A program that only opens files
// with no type in hand takes just the first, so its bundle has no writer and no verifier.

import { defineTransform, freezeType, refuse } from '../types/define.js';
import type { Conversion, Description, Transform } from '../types/description.js';

/** The members of a conversion that a load uses. */
export type Reading = Pick<
  Conversion,
  'role' | 'decode' | 'decodeInSteps' | 'view' | 'checkLength' | 'isItemwise'
>;

/** The members that the writers, `verify` and the command use. */
export type Completion = Omit<Conversion, keyof Reading>;

export function defineReadable(stored: Description, reading: Reading, nullable = false): Transform {
  const encode = (): never => refuse('this type was made only for reading');
  return defineTransform(stored, { ...reading, encode }, nullable) as Transform;
}

export function completed(readable: Transform, completion: Completion): Transform {
  return freezeType({ ...readable, ...completion });
}
