// Compares two of Rust's type names part by part, since a wrong module or argument is plain in them.

import { ifPossible } from '../../../support/errors.js';
import { printable } from '../../../support/text.js';
import { type TypeSyntax, parseSyntax } from '../../../types/parse-syntax.js';
import { spellGeneric, spellTuple } from '../../../types/type-name.js';
import { contrasted } from '../../evolve/differences.js';

export function spell({ kind, name, args }: TypeSyntax): string {
  const parts = args.map(spell);
  if (kind === 'path') return spellGeneric(name, parts);
  if (kind === 'tuple') return spellTuple(parts);
  if (kind === 'pointer') return `${name} ${parts[0]}`;
  if (kind === 'function') return `fn(${parts.slice(0, -1).join(', ')}) -> ${parts.at(-1)}`;
  return kind === 'array' ? `[${parts[0]}; ${name}]` : `[${parts[0]}]`;
}

/** A header has most vectors and strings boxed, which says nothing of how they were declared. */
function unboxed(type: TypeSyntax): TypeSyntax {
  const inner = type.name === 'alloc::boxed::Box' ? type.args[0] : undefined;
  if (inner?.name === 'str') return { ...inner, name: 'alloc::string::String' };
  if (inner?.kind === 'slice') return unboxed({ ...inner, kind: 'path', name: 'alloc::vec::Vec' });
  return { ...type, args: type.args.map(unboxed) };
}

function split(path: string): [module: string, name: string] {
  const at = path.lastIndexOf('::');
  return at < 0 ? ['', path] : [path.slice(0, at), path.slice(at + 2)];
}

function contrast(subject: string, stored: string, expected: string): string {
  const [inFile, here] = contrasted(stored || 'none', expected || 'none');
  return `${subject} is ${inFile} in the file and ${here} here`;
}

function* differencesOf(
  subject: string,
  stored: TypeSyntax,
  expected: TypeSyntax,
  hashesModules: boolean,
): Generator<string> {
  const [[module, name], [ownModule, ownName]] = [split(stored.name), split(expected.name)];
  const owner = stored.kind === 'path' ? printable(name) : `the ${stored.kind}`;
  if (stored.kind !== expected.kind || (name !== ownName && stored.kind !== 'array'))
    return yield contrast(subject, spell(stored), spell(expected));
  if (name !== ownName) yield contrast('the length of the array', name, ownName);
  if (hashesModules && module !== ownModule)
    yield contrast(`the module of ${owner}`, module, ownModule);
  if (stored.args.length !== expected.args.length) {
    const [inFile, here] = [stored, expected].map(({ args }) => args.map(spell).join(', '));
    return yield contrast(`the list of arguments of ${owner}`, inFile!, here!);
  }
  for (const [i, argument] of stored.args.entries()) {
    const place = `argument ${i + 1} of ${owner}`;
    yield* differencesOf(place, argument, expected.args[i]!, hashesModules);
  }
}

/** Nothing where the names are the same, or cannot be compared by any part. */
export function nameDifferences(
  stored: string,
  expected: string,
  hashesModules: boolean,
): string[] {
  const [left, right] = [stored, expected].map((name) => ifPossible(() => parseSyntax(name)));
  if (left === undefined || right === undefined) return [];
  return [...new Set(differencesOf('the type', unboxed(left), unboxed(right), hashesModules))];
}
