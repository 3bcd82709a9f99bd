// Checks of option objects, which plain JavaScript callers can fill with anything.

import { invalidValue } from './errors.js';

export function checkOptions(options: unknown): void {
  if (typeof options !== 'object' || options === null)
    throw invalidValue('an object of options', options);
}

export function checkOption(
  name: string,
  value: unknown,
  type: 'boolean' | 'function' | 'string',
): void {
  if (value !== undefined && typeof value !== type)
    throw invalidValue(`a ${type} for the option ${name}`, value);
}
