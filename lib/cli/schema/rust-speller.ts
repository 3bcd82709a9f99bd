import type { Derived, Description } from '../../types/description.js';
import type { Declaration } from './rust-plan.js';

/** Names types from inside one module, for the methods that are written beside the declarations. */
export interface Speller {
  spell(type: Description): string;
  /** With no generic arguments. */
  pathTo(type: Derived): string;
  declarationOf(type: Derived): Declaration;
}
