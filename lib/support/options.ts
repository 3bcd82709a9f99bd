// Checks of option objects, which plain JavaScript callers can fill with anything.

import { failure, invalidValue } from './errors.js';
import { quoted } from './text.js';

/** The options of every loader. They stand apart, as a bundle that only opens bytes needs no others. */
export const LOAD_OPTIONS: readonly string[] = ['trailer', 'readOnly', 'evolve'];

/** The options of each other kind of writer and loader. */
export const OPTIONS = {
  serialize: ['trailer', 'format'],
  store: ['trailer', 'format', 'sync', 'onProgress'],
  storeAsync: ['trailer', 'format', 'sync', 'onProgress', 'signal'],
  loadAsync: ['trailer', 'readOnly', 'evolve', 'onProgress', 'signal'],
  map: ['trailer', 'readOnly', 'evolve', 'access', 'hugePages', 'populate'],
  verify: ['type', 'evolve', 'acceptStructureOnly', 'onProgress'],
  verifyAsync: ['type', 'evolve', 'acceptStructureOnly', 'onProgress', 'signal'],
  async: ['onProgress', 'signal'],
} as const;

/** What each option must be, where it is given. An option means the same in every call. */
const KINDS: Readonly<Record<string, 'boolean' | 'function' | 'string'>> = {
  acceptStructureOnly: 'boolean',
  detach: 'boolean',
  format: 'string',
  generateCode: 'boolean',
  hugePages: 'boolean',
  module: 'string',
  onProgress: 'function',
  populate: 'boolean',
  readOnly: 'boolean',
  sync: 'boolean',
  trailer: 'boolean',
};

function checkValue(name: string, value: unknown): void {
  if (name === 'access' && value !== 'sequential' && value !== 'random')
    throw invalidValue("'sequential' or 'random' for the option access", value);
  if (name === 'signal' && typeof (value as AbortSignal | null)?.throwIfAborted !== 'function')
    throw invalidValue('an AbortSignal for the option signal', value);
  if (name in KINDS) checkOption(name, value, KINDS[name]!);
}

/** A misspelt option, or a type in the place of the options, would otherwise do nothing. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw invalidValue('an object of options', options);
  }
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    if (!('typeName' in options)) {
      throw failure(
        'INVALID_VALUE',
        `${quoted(name)} is no option here; the options are ${known.join(', ')}`,
      );
    }
    const cure = known.includes('type') ? 'pass { type }' : "call the type's own method";
    throw failure('INVALID_VALUE', `expected an object of options, got a type; ${cure}`);
  }
  for (const name of known) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined) checkValue(name, value);
  }
}

export function checkOption(
  name: string,
  value: unknown,
  type: 'boolean' | 'function' | 'string',
): void {
  if (value !== undefined && typeof value !== type) {
    throw invalidValue(`a ${type} for the option ${name}`, value);
  }
}

export function checkAsyncOptions(
  options: { signal?: AbortSignal | undefined },
  known: readonly string[],
): void {
  checkOptions(options, known);
  options.signal?.throwIfAborted();
}
