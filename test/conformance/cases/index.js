import enums from './enums.js';
import generics from './generics.js';
import identifiers from './identifiers.js';
import layouts from './layouts.js';
import phantoms from './phantoms.js';
import readme from './readme.js';
import scalars from './scalars.js';
import sequences from './sequences.js';
import standIns from './stand-ins.js';
import standard from './standard.js';
import structs from './structs.js';

/**
 * @typedef {object} Case
 * @property {object} type
 * @property {unknown} value What a full copy gives.
 * @property {() => unknown} [input] Another way to hand the same value to a writer.
 * @property {boolean} [rustOnlyTypes] The schema's `ty` column names types that we cannot describe.
 */

/** @type {Record<string, Case>} By the name that the Rust program gives each. */
export const cases = {
  ...scalars,
  ...sequences,
  ...standard,
  ...phantoms,
  ...structs,
  ...layouts,
  ...enums,
  ...generics,
  ...identifiers,
  ...standIns,
  ...readme,
};
