// The flag --column, which gives a column its type.

import { quoted } from '../../../support/text.js';
import { UsageError } from '../../problems.js';
import { closest } from '../../suggest.js';
import type { DateOrder } from './dates.js';
import type { DecimalMark, NumberName } from './numbers.js';

export type GivenType =
  | { readonly kind: 'string' }
  | { readonly kind: 'bool' }
  | { readonly kind: 'date'; readonly order: DateOrder }
  | { readonly kind: 'number'; readonly name: NumberName; readonly mark: DecimalMark | undefined };

const NAMES_SHOWN = 20;

function parseType(text: string): GivenType | undefined {
  if (text === 'string' || text === 'bool') return { kind: text };
  const date = /^date(?:-(ymd|dmy|mdy))?$/.exec(text);
  if (date !== null) return { kind: 'date', order: (date[1] ?? 'ymd') as DateOrder };
  const [, name, mark] = /^([iu](?:8|16|32|64|128)|f32|f64)(?:-(point|comma))?$/.exec(text) ?? [];
  if (name === undefined) return undefined;
  return { kind: 'number', name: name as NumberName, mark: mark as DecimalMark | undefined };
}

/** By the columns' names, which may hold colons themselves. */
export function parseColumnFlags(flags: readonly string[]): Map<string, GivenType> {
  const types = new Map<string, GivenType>();
  for (const flag of flags) {
    const colon = flag.lastIndexOf(':');
    const type = colon < 0 ? undefined : parseType(flag.slice(colon + 1).toLowerCase());
    if (type === undefined)
      throw new UsageError(
        `--column ${quoted(flag)} is not NAME:TYPE; the types are string, bool, u8 to u128, i8 to i128, f32, f64, date, date-dmy and date-mdy`,
      );
    const name = flag.slice(0, colon);
    if (types.has(name)) throw new UsageError(`--column gives ${quoted(name)} two types`);
    types.set(name, type);
  }
  return types;
}

/** Throws unless each name that a flag gave is that of a column. */
export function checkColumnNames(given: Iterable<string>, names: readonly string[]): void {
  for (const name of given) {
    if (names.includes(name)) continue;
    const guess = closest(name, names);
    const shown = names.slice(0, NAMES_SHOWN).map(quoted);
    if (names.length > NAMES_SHOWN) shown.push('…');
    const cure = guess ? `did you mean ${quoted(guess)}?` : `the columns are ${shown.join(', ')}`;
    throw new UsageError(`${quoted(name)} is no column; ${cure}`);
  }
}

/** The flag as advice. A header may hold anything, so it is quoted for a shell. */
export function columnFlag(name: string, type: string): string {
  const word = `${name}:${type}`;
  return `--column ${/^\w[\w.:-]*$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`}`;
}
