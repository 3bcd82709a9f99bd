// Names and text for generated source. A description's Rust names are checked identifiers; its keys
// are any text.

import { printable } from '../../support/text.js';

/** `first_name` as `FirstName`. No keyword of either language begins with a capital, bar `Self`. */
export function pascalCase(identifier: string): string {
  return identifier
    .replace(/^r#/, '')
    .replace(/(?:^_*|_+)([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

export function stringLiteral(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match));
  return `'${printable(escaped, Infinity)}'`;
}

export function propertyName(key: string): string {
  // Unless it is computed, `__proto__` in an object literal sets the prototype.
  if (key === '__proto__') return `[${stringLiteral(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : stringLiteral(key);
}

const MAX_INLINE_LENGTH = 60;

/** Items between brackets, on one line if that is short, and otherwise one to a line. */
export function bracketed(
  open: string,
  items: readonly string[],
  close: string,
  indent: string,
): string {
  const padding = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = `${open}${padding}${items.join(', ')}${padding}${close}`;
  if (line.length <= MAX_INLINE_LENGTH && !line.includes('\n')) return line;
  return `${open}\n${items.map((item) => `${indented(item, indent)},\n`).join('')}${close}`;
}

export function indented(text: string, indent: string): string {
  return text.replace(/^(?=.)/gm, indent);
}
