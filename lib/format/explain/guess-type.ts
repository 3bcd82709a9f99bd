// A file from Rust has only hashes for its type. They tell no difference, but they confirm a guess.

import { ifPossible } from '../../support/errors.js';
import {
  defineScalar,
  defineStandardEnum,
  defineVec,
  freezeType,
  withBuiltInParts,
} from '../../types/define.js';
import {
  type Derived,
  type Description,
  type Field,
  SCALAR_SIZES,
  type ScalarName,
} from '../../types/description.js';
import { extentOf } from '../../types/extent.js';
import { parseSyntax, pathsIn } from '../../types/parse-syntax.js';
import { isDerived, partsOf, pathOf, typesIn } from '../../types/properties.js';
import type { Header } from '../header.js';
import { matches } from '../stored-type.js';

/** The parts that may be hashed in all, which keeps a refusal to some tens of milliseconds. */
const BUDGET = 10_000;

const SCALARS = Object.keys(SCALAR_SIZES) as ScalarName[];

/** `position` counts as `partsOf` does. */
function withParts(
  type: Description,
  convert: (part: Description, position: number) => Description,
): Description {
  let position = 0;
  const part = (each: Description): Description => convert(each, position++);
  const converted = (fields: readonly Field[]): Field[] =>
    fields.map((field) => ({ ...field, type: part(field.type) }));
  if (type.kind === 'struct') return freezeType({ ...type, fields: converted(type.fields) });
  if (type.kind !== 'enum') return withBuiltInParts(type, part);
  const variants = type.variants.map((each) => ({ ...each, fields: converted(each.fields) }));
  return freezeType({ ...type, variants });
}

/** The type with every use of one of its parts replaced. */
function replacing(type: Description, old: Description, changed: Description): Description {
  return type === old ? changed : withParts(type, (part) => replacing(part, old, changed));
}

/** What is often written for one another. */
function* lookalikesOf(type: Description): Generator<Description> {
  if (type.kind === 'scalar') yield* SCALARS.map((name) => defineScalar(name));
  if (type.kind === 'array') yield defineVec(type.item);
  if (type.kind === 'standardEnum' && type.name === 'Option') yield type.args[0]!;
  else yield defineStandardEnum('Option', [type]);
}

function* redeclarationsOf(type: Derived, paths: readonly string[]): Generator<Description> {
  yield freezeType({ ...type, zeroCopy: !type.zeroCopy });
  for (const path of paths) {
    const at = path.lastIndexOf('::');
    const module = path.slice(0, Math.max(at, 0));
    yield freezeType({ ...type, module });
    if (at >= 0) yield freezeType({ ...type, module, name: path.slice(at + 2) });
  }
}

/** The types that one slip would have turned into `root`, the likelier first. */
function* neighboursOf(root: Description, { typeName }: Header): Generator<Description> {
  const types = typesIn(root);
  const derived = types.filter(isDerived);
  const syntax = ifPossible(() => parseSyntax(typeName));
  // Each guess hashes a path, so only short ones are tried, and none of the standard library.
  const named = (syntax ? pathsIn(syntax) : []).flatMap(
    (path) => path.slice(0, 1000).match(/^(?!core::|alloc::)\w+(?:::\w+)+/) ?? [],
  );
  const paths = [...new Set([...named, ...derived.map(pathOf)])];
  const moved = (type: Description, module: string): Description => {
    const inner = withParts(type, (part) => moved(part, module));
    return isDerived(inner) ? freezeType({ ...inner, module }) : inner;
  };
  for (const path of named.slice(0, 1)) yield moved(root, path.slice(0, path.lastIndexOf('::')));
  for (const type of derived) {
    for (const other of redeclarationsOf(type, paths)) yield replacing(root, type, other);
  }
  for (const type of types) {
    for (const [position, part] of partsOf(type).entries()) {
      for (const other of lookalikesOf(part)) {
        const changed = withParts(type, (each, at) => (at === position ? other : each));
        yield replacing(root, type, changed);
      }
    }
  }
}

/** The header's type, if it differs from `expected` in one common way. */
export function guessType(header: Header, expected: Description): Description | undefined {
  return ifPossible(() => {
    const { parts } = extentOf(expected);
    let left = BUDGET - parts;
    if (left < parts) return undefined;
    for (const guess of neighboursOf(expected, header)) {
      if (matches(guess, header)) return guess;
      if ((left -= parts) < 0) break;
    }
    return undefined;
  });
}
