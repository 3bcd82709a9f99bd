import { enumeration, struct } from './derived.js';
import { Dice } from './dice.js';
import { scalar, text } from './scalars.js';
import {
  array,
  bound,
  controlFlow,
  option,
  phantom,
  range,
  result,
  tuple,
  vector,
} from './standard.js';

/**
 * One random type in both languages. Every generator in this folder returns one.
 *
 * @typedef {object} Twin
 * @property {string} rust The type, as Rust source.
 * @property {object} type The same, as ours.
 * @property {() => { rust: string, value: unknown }} sample A random value, in both languages.
 * @property {boolean} isZeroCopy
 * @property {boolean} [canBeNull] An `Option` of it needs `{ some }`.
 * @property {boolean} [refusesPacking] Rust refuses it as a field of a packed struct.
 * @property {Function} [TypedArray] What a vector of it is.
 */

const MAX_DEPTH = 3;

/** @returns {Twin} */
function zeroCopyTwin(dice, declarations, depth) {
  if (depth === 0) return scalar(dice);
  const innerDepth = () => dice.between(0, depth - 1);
  const item = () => zeroCopyTwin(dice, declarations, innerDepth());
  const makeStruct = () => struct(dice, declarations, true, item);
  const makeEnum = () => enumeration(dice, declarations, true, item);
  return dice.pick([
    makeStruct,
    makeStruct,
    makeStruct,
    makeEnum,
    makeEnum,
    () => array(dice, item()),
    () => array(dice, item()),
    () => tuple(dice, item()),
    () => phantom(anyTwin(dice, declarations, innerDepth())),
  ])();
}

/** @returns {Twin} */
function anyTwin(dice, declarations, depth) {
  if (depth === 0) return dice.oneIn(3) ? text(dice) : scalar(dice);
  if (dice.oneIn(3)) return zeroCopyTwin(dice, declarations, depth);
  const item = () =>
    anyTwin(dice, declarations, dice.pick([depth - 1, dice.between(0, depth - 1)]));
  const makeStruct = () => struct(dice, declarations, false, item);
  const makeVector = () => vector(dice, item());
  return dice.pick([
    makeStruct,
    makeStruct,
    makeVector,
    makeVector,
    makeVector,
    () => enumeration(dice, declarations, false, item),
    () => dice.pick([array, option])(dice, item()),
    () => dice.pick([option, range, bound])(dice, item()),
    () => dice.pick([result, controlFlow])(dice, item(), item()),
  ])();
}

/** The same `count` cases twice: as source for `rust/epserde-0.13/src/bin/random.rs`, and as ours. */
export function generateCases(seed, count) {
  const dice = new Dice(seed);
  const declarations = [];
  const calls = [];
  const cases = {};
  for (let index = 0; index < count; index++) {
    const name = `random-${index}`;
    const twin = anyTwin(dice, declarations, dice.between(2, MAX_DEPTH));
    const { rust, value } = twin.sample();
    calls.push(`    suite.case::<${twin.rust}>("${name}", ${rust});`);
    cases[name] = { type: twin.type, value, rustType: twin.rust, rustValue: rust };
  }
  const source = [...declarations, 'fn add_cases(suite: &mut Suite) {', ...calls, '}\n'].join('\n');
  return { source, declarations, cases };
}
