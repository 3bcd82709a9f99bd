// Apart from the class `Type`, whose methods would bring every writer into a bundle that only reads.

import { IS_TYPE } from '../support/marks.js';
import { describeValue } from '../support/text.js';
import { refuse } from '../types/define.js';
import type { Description } from '../types/description.js';

interface MaybeType {
  readonly [IS_TYPE]?: true;
  readonly isOptional?: true;
  readonly description: Description;
}

/** The description of something that a caller passed as a type. */
export function descriptionOf(type: unknown, role: string): Description {
  const given = type as MaybeType | null | undefined;
  if (given?.[IS_TYPE] === true) {
    if (given.isOptional)
      refuse(`${role} cannot be eps.optional, which is for named fields; use eps.option`);
    return given.description;
  }
  const hint = typeof type === 'function' ? '; call it, or its type() if it is a class of sux' : '';
  return refuse(`${role} must be a type such as eps.u32, got ${describeValue(type)}${hint}`);
}
