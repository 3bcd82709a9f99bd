// Some Rust types have no function here, such as `fn(A) -> B` or a tuple of different types. A phantom
// or a generic argument gives them in Rust's spelling, with a table of the structs and enums inside.

import { describeValue, quoted } from '../support/text.js';
import { refuse } from '../types/define.js';
import type { Description } from '../types/description.js';
import { epserdeVocabulary, parseType } from '../types/parse-name.js';
import { Type, descriptionOf } from './type.js';

/** `names` is the caller's table, whose names hide the built-in ones. */
export function typeSpelled(text: string, names: unknown = {}): Description {
  if (
    typeof names !== 'object' ||
    names === null ||
    names instanceof Type ||
    Symbol.iterator in names
  )
    refuse(`the names must be a plain object, such as { Point }, got ${describeValue(names)}`);
  const types = new Map(
    Object.entries(names).map(([name, type]) => [
      name,
      descriptionOf(type, `the name ${quoted(name)}`),
    ]),
  );
  const builtIn = epserdeVocabulary();
  return parseType(text, {
    ...builtIn,
    named: (path, args) =>
      (args.length === 0 ? types.get(path.join('::')) : undefined) ?? builtIn.named(path, args),
    complaint: () =>
      `${builtIn.complaint(text)}; give each struct or enum a name with no arguments, and its type in a table, as in eps.phantom('fn(Point) -> u8', { Point }) or generics: [['(Point, u8)', { Point }]]`,
  });
}
