// Spells types as Rust's `type_name` does.

import { memoize } from '../support/memo.js';
import { unicodePattern } from '../support/text.js';
import type { Constant, Derived, Description, IntegerName, Marker } from './description.js';
import { integerRange, partsOf, pathOf, withoutTransforms } from './properties.js';

type Spell = (type: Description) => string;

const STANDARD_PATHS = {
  Option: 'core::option::Option',
  Result: 'core::result::Result',
  Bound: 'core::ops::range::Bound',
  ControlFlow: 'core::ops::control_flow::ControlFlow',
} as const;

const CHAR_ESCAPES: Record<string, string> = {
  '\0': '\\0',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  "'": "\\'",
  '\\': '\\\\',
};

const hiddenChar = unicodePattern(String.raw`[\p{C}\p{Z}\p{Grapheme_Extend}]`);

export function spellGeneric(path: string, args: readonly string[]): string {
  return args.length === 0 ? path : `${path}<${args.join(', ')}>`;
}

export function spellTuple(members: readonly string[]): string {
  return `(${members.join(', ')}${members.length === 1 ? ',' : ''})`;
}

function spellInteger(name: IntegerName, value: bigint): string {
  const { min, max } = integerRange(name);
  if (value === max) return `${name}::MAX`;
  return value === min && min < 0n ? `${name}::MIN` : String(value);
}

export function spellConstant({ type, value }: Constant): string {
  if (type.name === 'bool') return String(value === 1n);
  if (type.name !== 'char') return spellInteger(type.name as IntegerName, value);
  const char = String.fromCodePoint(Number(value));
  const isHidden = char !== ' ' && hiddenChar().test(char);
  return `'${CHAR_ESCAPES[char] ?? (isHidden ? `\\u{${value.toString(16)}}` : char)}'`;
}

function spellMarker({ name, args }: Marker): string {
  const spelled = args.map(valueTypeName);
  switch (name) {
    case '()':
      return spellTuple(spelled);
    case '[]':
      return `[${spelled.join()}]`;
    case '&[]':
      return `&[${spelled.join()}]`;
    case '&mut[]':
      return `&mut [${spelled.join()}]`;
    case 'fn': {
      const result = spelled.pop();
      return `fn(${spelled.join(', ')})${result === '()' ? '' : ` -> ${result}`}`;
    }
    case '&':
      return `&${spelled.join()}`;
    case '&mut':
    case '*const':
    case '*mut':
      return `${name} ${spelled.join()}`;
    case 'std::hash::DefaultHasher':
      return 'std::hash::random::DefaultHasher';
    default:
      return spellGeneric(name, spelled);
  }
}

function spellDerived(type: Derived, spellArgument: Spell): string {
  const shown = type.generics.findLastIndex((g) => g.kind !== 'constant' || !g.isDefault) + 1;
  return spellGeneric(
    pathOf(type).replaceAll('r#', ''),
    type.generics
      .slice(0, shown)
      .map((g) => (g.kind === 'constant' ? spellConstant(g) : spellArgument(g))),
  );
}

function spell(type: Description, spellPart: Spell): string {
  switch (type.kind) {
    case 'scalar':
      return type.nonZero ? `core::num::nonzero::NonZero<${type.name}>` : type.name;
    case 'unit':
      return '()';
    case 'rangeFull':
      return 'core::ops::range::RangeFull';
    case 'phantom':
      return `core::marker::PhantomData<${valueTypeName(type.item)}>`;
    case 'string':
      return type.boxed ? 'alloc::boxed::Box<str>' : 'alloc::string::String';
    case 'vec': {
      const item = spellPart(type.item);
      return type.boxed ? `alloc::boxed::Box<[${item}]>` : `alloc::vec::Vec<${item}>`;
    }
    case 'array':
      return `[${spellPart(type.item)}; ${type.length}]`;
    case 'tuple':
      return spellTuple(Array<string>(type.length).fill(valueTypeName(type.item)));
    case 'range':
      return `core::ops::range::${type.name}<${spellPart(type.item)}>`;
    case 'standardEnum': {
      const hasDefault =
        type.name === 'ControlFlow' && withoutTransforms(type.args[1]!).kind === 'unit';
      return spellGeneric(
        STANDARD_PATHS[type.name],
        type.args.slice(0, hasDefault ? 1 : 2).map(spellPart),
      );
    }
    case 'struct':
    case 'enum':
      return spellDerived(type, spellPart);
    case 'transform':
      return spellPart(type.item);
    case 'marker':
      return spellMarker(type);
  }
}

/** The name of the value's own type, in which `Vec` and `String` keep their names. */
export const valueTypeName: Spell = memoize((type: Description): string =>
  spell(type, valueTypeName),
);

export function argumentNamesOf({ generics }: Pick<Derived, 'generics'>): string[] {
  return generics.filter((argument) => argument.kind !== 'constant').map(valueTypeName);
}

/** The names of a type and of all that is in it. */
function namesIn(root: Description, throughPhantoms: boolean): Set<string> {
  const types = new Set([root]);
  const names = new Set<string>();
  for (const type of types) {
    if (type.kind === 'phantom' && !throughPhantoms) continue;
    names.add(valueTypeName(type));
    for (const part of partsOf(type)) types.add(part);
  }
  return names;
}

/** The type arguments that the serialization type replaces: all but those used only by phantoms. */
export const replacedArguments: (owner: Derived) => Description[] = memoize(
  (owner: Derived): Description[] => {
    const changed = owner.generics.filter(
      (argument): argument is Description =>
        !owner.zeroCopy &&
        argument.kind !== 'constant' &&
        valueTypeName(argument) !== storedTypeName(argument),
    );
    if (changed.length === 0) return changed;
    const stored = namesIn(owner, false);
    let named: Set<string> | undefined;
    return changed.filter((argument) => {
      const name = valueTypeName(argument);
      return stored.has(name) || !(named ??= namesIn(owner, true)).has(name);
    });
  },
);

/** The name in a header: that of the serialization type, in which vectors and strings are boxed. */
export const storedTypeName: Spell = memoize((type: Description): string => {
  if (type.kind === 'string' || type.kind === 'vec') {
    return spell({ ...type, boxed: true }, storedTypeName);
  }
  if (type.kind !== 'struct' && type.kind !== 'enum') return spell(type, storedTypeName);
  return spellDerived(type, (argument) =>
    replacedArguments(type).includes(argument) ? storedTypeName(argument) : valueTypeName(argument),
  );
});

/** The value's own type without module paths, for messages. */
export function shortTypeName(type: Description): string {
  return valueTypeName(type).replace(/[^\s:<>[\](),;&*]+(::)?/g, (word, colons?: string) =>
    colons === undefined ? word : '',
  );
}
