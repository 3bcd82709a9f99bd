// Says in words how the type in a file differs from the one that reads it, and what `evolve` does about it.

import { formatPath } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { reprHints } from '../../types/c-layout.js';
import type { Derived, Description } from '../../types/description.js';
import { constantsOf, isDerived, isOption, pathOf } from '../../types/properties.js';
import { shortTypeName, spellConstant, valueTypeName } from '../../types/type-name.js';

/** `renamed` changes no byte. `unreadable` lets the file open, and is an error in the values that it touches. */
export type Outcome =
  'renamed' | 'ignored' | 'skipped' | 'filled' | 'converted' | 'unreadable' | 'refused';

export interface Difference {
  /** Such as `points[].x`, and empty for the whole value. */
  readonly path: string;
  readonly text: string;
  readonly outcome: Outcome;
  /** What would let a refused difference pass. */
  readonly cure?: string | undefined;
}

/** How the texts speak of the two types. */
export interface Sides {
  readonly stored: string;
  readonly inExpected: string;
}

export function code(path: string): string {
  return path === '' ? 'the value' : `\`${printable(path)}\``;
}

const MAX_LISTED = 8;

export function listed(texts: readonly string[], separator: string): string {
  return (texts.length > MAX_LISTED ? [...texts.slice(0, MAX_LISTED), 'and more'] : texts).join(
    separator,
  );
}

/** The two texts, safe to print. Of a long start that they share, the middle is left out and not what follows it. */
export function contrasted(left: string, right: string): [string, string] {
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const cut = (text: string): string =>
    printable(
      same > 200 && left !== right ? `${text.slice(0, 80)}…${text.slice(same - 80)}` : text,
    );
  return [cut(left), cut(right)];
}

export function join(path: string, key: string | number): string {
  const step = formatPath([key]);
  return path === '' || step.startsWith('[') ? path + step : `${path}.${step}`;
}

function spellConstants(type: Derived): string {
  const constants = constantsOf(type).map(
    (constant) => `${constant.name}: ${constant.type.name} = ${spellConstant(constant)}`,
  );
  return constants.length > 0 ? `<${constants.join(', ')}>` : 'no const parameters';
}

function spellLayout(type: Derived): string {
  return type.zeroCopy ? `zero-copy, repr(${reprHints(type).join(', ')}),` : 'deep-copy';
}

export function spell(type: Description): string {
  if (type.kind === 'standardEnum' && isOption(type)) return `Option<${spell(type.args[0]!)}>`;
  return type.kind === 'transform' && type.role === 'date' ? 'Date' : shortTypeName(type);
}

/** Tells apart types that have the same short name. */
function spellFully(type: Description): string {
  if (type.kind === 'struct') return type.positional ? 'a tuple struct' : 'a struct';
  if (type.kind === 'transform') return `a ${type.role ?? 'transform'}`;
  return type.kind === 'enum' ? 'an enum' : valueTypeName(type);
}

const IRREGULAR_CURE =
  'read it as eps.any; the usual causes are values of mixed kinds, and objects whose keys differ in order';

export class Differences {
  readonly found: Difference[] = [];
  readonly sides: Sides;

  constructor(sides: Sides = { stored: 'the file', inExpected: 'here' }) {
    this.sides = sides;
  }

  add(outcome: Outcome, path: string, text: string, cure?: string): void {
    this.found.push({ path, text, outcome, cure });
  }

  unlessEqual(
    outcome: Outcome,
    path: string,
    verb: string,
    stored: string,
    expected: string,
  ): void {
    if (stored !== expected) this.add(outcome, path, this.#contrast(path, verb, stored, expected));
  }

  /** Notes that one type stands in the place of another. */
  types(outcome: Outcome, path: string, stored: Description, expected: Description): void {
    const name = spell(stored) === spell(expected) ? spellFully : spell;
    const isIrregular = stored.kind === 'transform' && stored.role === 'dynamic';
    const old = isIrregular ? 'irregular data' : name(stored);
    const cure = isIrregular && outcome === 'refused' ? IRREGULAR_CURE : undefined;
    this.add(outcome, path, this.#contrast(path, 'is', old, name(expected)), cure);
  }

  /** Compares what two types say of themselves, apart from their fields and variants. */
  declarations(path: string, stored: Description, expected: Description): void {
    if (!isDerived(stored) || !isDerived(expected)) {
      const isSame =
        stored.kind === expected.kind &&
        Reflect.get(stored, 'name') === Reflect.get(expected, 'name');
      return isSame ? undefined : this.types('converted', path, stored, expected);
    }
    this.unlessEqual('renamed', path, 'has the type', pathOf(stored), pathOf(expected));
    this.unlessEqual('ignored', path, 'is', spellLayout(stored), spellLayout(expected));
    // A constant with another value, such as a scale, may give the same fields another meaning.
    const isAtOdds = constantsOf(expected).some(({ name, value }) =>
      constantsOf(stored).some((old) => old.name === name && old.value !== value),
    );
    const outcome = isAtOdds ? 'refused' : 'renamed';
    this.unlessEqual(outcome, path, 'has', spellConstants(stored), spellConstants(expected));
  }

  #contrast(path: string, verb: string, stored: string, expected: string): string {
    const { sides } = this;
    const [left, right] = contrasted(stored, expected);
    return `${code(path)} ${verb} ${left} in ${sides.stored} and ${right} ${sides.inExpected}`;
  }
}
