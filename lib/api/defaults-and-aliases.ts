// Checks the options of a struct or an enum that only `evolve` uses.

import { serialize } from '../io/serialize.js';
import { EpserdeError } from '../support/errors.js';
import { describeValue, quoted } from '../support/text.js';
import { refuse } from '../types/define.js';
import type { FieldSpec } from '../types/derive.js';

function aliasList(key: string, names: unknown): string[] | undefined {
  if (names === undefined) return undefined;
  const list: unknown[] | undefined = Array.isArray(names) ? [...names] : undefined;
  if (list?.every((name) => typeof name === 'string')) return list;
  return refuse(
    `the aliases of ${quoted(key)} must be an array of strings, got ${describeValue(names)}`,
  );
}

/** As bytes, a default is checked once, cannot change, and is read as any stored value is. */
function serializedDefault({ key, type }: FieldSpec, value: unknown): Uint8Array | undefined {
  try {
    return value === undefined ? undefined : serialize(type, value, { format: '0.13' });
  } catch (error) {
    if (!(error instanceof EpserdeError)) throw error;
    return refuse(`the default of ${quoted(key)} is invalid: ${error.message}`);
  }
}

export function withAliases<Spec extends { readonly key: string }>(
  specs: readonly Spec[],
  aliases: ReadonlyMap<string, unknown>,
): Spec[] {
  return specs.map((spec) => ({ ...spec, aliases: aliasList(spec.key, aliases.get(spec.key)) }));
}

export function withDefaults(
  specs: readonly FieldSpec[],
  defaults: ReadonlyMap<string, unknown>,
): FieldSpec[] {
  return specs.map((spec) => ({
    ...spec,
    default: serializedDefault(spec, defaults.get(spec.key)),
  }));
}
