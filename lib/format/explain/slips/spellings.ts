// The ways in which one name gets written on the two sides.

import { toIdentifier } from '../../../types/identifier.js';

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_').toLowerCase();
}

export function pascalCase(name: string): string {
  return snakeCase(name).replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
}

/** The name in other cases, with or without a leading underscore, and in the singular or the plural. */
export function respellings(given: string): string[] {
  const name = given.replace(/^r#/, '');
  const [snake, pascal] = [snakeCase(name), pascalCase(name)];
  const texts = [
    snake,
    snake.replace(/(?<=[a-z])(?=\d)/g, '_'),
    snake.replace(/_(?=\d)/g, ''),
    snake.replaceAll('_', ''),
    snake.toUpperCase(),
    pascal,
    pascal.charAt(0).toLowerCase() + pascal.slice(1),
    name.startsWith('_') ? name.slice(1) : `_${name}`,
    name.endsWith('_') ? name.slice(0, -1) : `${name}_`,
    name.endsWith('s') ? name.slice(0, -1) : `${name}s`,
  ];
  return [...new Set(texts)].flatMap((text) => (text === name ? [] : (toIdentifier(text) ?? [])));
}
