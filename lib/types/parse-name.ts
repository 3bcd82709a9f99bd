// Reads Rust's spelling of a built-in type, short (`Vec<u8>`) or as `type_name` gives it.

import { describeValue, quoted } from '../support/text.js';
import {
  RANGE_FULL,
  UNIT,
  defineArray,
  defineMarker,
  defineNonZero,
  definePhantom,
  defineRange,
  defineScalar,
  defineStandardEnum,
  defineString,
  defineTuple,
  defineVec,
  refuse,
} from './define.js';
import {
  type Description,
  RANGE_BOUNDS,
  type RangeName,
  STANDARD_VARIANTS,
  type StandardEnumName,
} from './description.js';
import { type TypeSyntax, parseSyntax } from './parse-syntax.js';
import { isIntegerName, isScalarName, isZeroCopy } from './properties.js';
import { valueTypeName } from './type-name.js';

function isMarker(type: Description, name: string): type is Description & { kind: 'marker' } {
  return type.kind === 'marker' && type.name === name;
}

function tupleOf(members: Description[]): Description {
  const [first] = members;
  if (first === undefined) return UNIT;
  const isUniform = members.every((member) => valueTypeName(member) === valueTypeName(first));
  return isUniform && isZeroCopy(first)
    ? defineTuple(first, members.length)
    : defineMarker('()', members);
}

function withoutArguments(name: string): Description | undefined {
  if (isScalarName(name)) return defineScalar(name);
  const integer = name.startsWith('NonZero') ? name.slice('NonZero'.length).toLowerCase() : '';
  if (isIntegerName(integer)) return defineNonZero(defineScalar(integer));
  if (name === 'String') return defineString(false);
  if (name === 'str') return defineMarker(name);
  if (name === 'DefaultHasher') return defineMarker('std::hash::DefaultHasher');
  return name === 'RangeFull' ? RANGE_FULL : undefined;
}

function withArguments(name: string, args: Description[]): Description | undefined {
  const item = args[0]!;
  if (name === 'ControlFlow' && args.length === 1) return defineStandardEnum(name, [item, UNIT]);
  if (Object.hasOwn(STANDARD_VARIANTS, name))
    return defineStandardEnum(name as StandardEnumName, args);
  if (args.length > 1) return undefined;
  if (Object.hasOwn(RANGE_BOUNDS, name)) return defineRange(name as RangeName, item);
  if (name === 'Vec') return defineVec(item);
  if (name === 'NonZero') return defineNonZero(item);
  if (name === 'PhantomData') return definePhantom(item);
  if (name === 'BuildHasherDefault') return defineMarker('core::hash::BuildHasherDefault', args);
  if (name === 'Box' && isMarker(item, 'str')) return defineString(true);
  return name === 'Box' && isMarker(item, '[]') ? defineVec(item.args[0]!, true) : undefined;
}

/** The types that a spelling may name. Each method gives `undefined` for what it does not know. */
export interface Vocabulary {
  named(path: readonly string[], args: Description[]): Description | undefined;
  /** `prefix` is `&`, `&mut`, `*const` or `*mut`. */
  pointer(prefix: string, target: Description): Description | undefined;
  /** The message for text that is no type. */
  complaint(text: string): string;
}

/** What ε-serde can store, or hash inside a `PhantomData`. */
const EPSERDE_VOCABULARY: Vocabulary = {
  named(path, args): Description | undefined {
    if (path.length > 1 && !['core', 'alloc', 'std'].includes(path[0]!)) return undefined;
    return args.length === 0 ? withoutArguments(path.at(-1)!) : withArguments(path.at(-1)!, args);
  },
  pointer(prefix, target): Description | undefined {
    if (prefix === '*const') return defineMarker(prefix, [target]);
    if (prefix === '&' && isMarker(target, 'str')) return defineMarker('&str');
    const isSlice = prefix !== '*mut' && isMarker(target, '[]');
    return isSlice ? defineMarker(`${prefix}[]`, [...target.args]) : undefined;
  },
  complaint: (text): string =>
    `${quoted(text)} does not spell a built-in Rust type that ε-serde knows`,
};

export function epserdeVocabulary(): Vocabulary {
  return EPSERDE_VOCABULARY;
}

export function parseType(text: string, vocabulary: Vocabulary = EPSERDE_VOCABULARY): Description {
  const fail = (): never => refuse(vocabulary.complaint(text));
  const typeOf = ({ kind, name, args }: TypeSyntax): Description => {
    const parts = args.map(typeOf);
    switch (kind) {
      case 'path':
        return vocabulary.named(name.split('::'), parts) ?? fail();
      case 'tuple':
        return tupleOf(parts);
      case 'slice':
        return defineMarker('[]', parts);
      case 'array':
        return /^\d+$/.test(name) ? defineArray(parts[0]!, Number(name)) : fail();
      case 'pointer':
        return vocabulary.pointer(name, parts[0]!) ?? fail();
      case 'function':
        return defineMarker('fn', parts);
    }
  };
  return typeOf(parseSyntax(text) ?? fail());
}

/**
 * Reads a caller's spelling, whose structs and enums are in the table `names`. Those hide built-in names.
 * `describe` checks each of the table's values, and gives its description.
 */
export function parseWithNames(
  text: string,
  describe: (type: unknown, role: string) => Description,
  names: unknown = {},
): Description {
  if (
    typeof names !== 'object' ||
    names === null ||
    Symbol.iterator in names ||
    'typeHash' in names
  )
    refuse(`the names must be a plain object, such as { Point }, got ${describeValue(names)}`);
  const types = new Map(
    Object.entries(names).map(([name, type]) => [name, describe(type, `the name ${quoted(name)}`)]),
  );
  const { named, complaint } = EPSERDE_VOCABULARY;
  return parseType(text, {
    ...EPSERDE_VOCABULARY,
    named: (path, args) =>
      (args.length === 0 ? types.get(path.join('::')) : undefined) ?? named(path, args),
    complaint: () =>
      `${complaint(text)}; give each struct or enum a name with no arguments, and its type in a table, as in eps.phantom('fn(Point) -> u8', { Point }) or generics: [['(Point, u8)', { Point }]]`,
  });
}
