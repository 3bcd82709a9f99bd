import { failure } from '../errors.js';
import { type Derived, type Description, type Marker, SCALAR_SIZES } from '../types/description.js';
import { constantsOf, scalarLabel } from '../types/properties.js';
import { replacedArguments, valueTypeName } from '../types/type-name.js';
import { HashInput } from './hash-input.js';

const STANDARD_LABELS = {
  Option: 'Option',
  Result: 'core::result::Result',
  Bound: 'core::ops::Bound',
  ControlFlow: 'core::ops::ControlFlow',
} as const;

/** The markers that ε-serde hashes inside `PhantomData`, each by this name and its arguments. */
const HASHED_MARKERS = new Set([
  'str',
  '&str',
  '[]',
  '&[]',
  '&mut[]',
  'fn',
  '*const',
  '()',
  'std::hash::DefaultHasher',
  'core::hash::BuildHasherDefault',
]);

/** The hash is the serialization type's, except that types in `PhantomData` stay as written. */
interface Scope {
  readonly inPhantom: boolean;
  /** Names of the enclosing type's arguments that are replaced everywhere, even in a phantom. */
  readonly replaced: readonly string[];
}

function feed(input: HashInput, type: Description, scope: Scope): void {
  if (scope.inPhantom && scope.replaced.includes(valueTypeName(type))) {
    return feed(input, type, { ...scope, inPhantom: false });
  }
  switch (type.kind) {
    case 'scalar':
      return input.text(scalarLabel(type));
    case 'unit':
      return input.text('()');
    case 'rangeFull':
      return input.text('core::ops::RangeFull');
    case 'phantom':
      input.text('PhantomData');
      return feed(input, type.item, { ...scope, inPhantom: true });
    case 'string':
      return input.text(scope.inPhantom && !type.boxed ? 'String' : 'Box<str>');
    case 'vec':
      input.text(scope.inPhantom && !type.boxed ? 'Vec' : 'Box<[]>');
      return feed(input, type.item, scope);
    case 'array':
      input.text('[]');
      input.usize(type.length);
      return feed(input, type.item, scope);
    case 'tuple':
      return feedTuple(input, Array<Description>(type.length).fill(type.item), scope);
    case 'range':
      input.text(`core :: ops :: ${type.name}`);
      return feed(input, type.item, scope);
    case 'standardEnum':
      input.text(STANDARD_LABELS[type.name]);
      return type.args.forEach((argument) => feed(input, argument, scope));
    case 'struct':
    case 'enum':
      return feedDerived(input, type);
    case 'transform':
      return feed(input, type.item, scope);
    case 'marker':
      return feedMarker(input, type, scope);
  }
}

function feedTuple(input: HashInput, members: readonly Description[], scope: Scope): void {
  input.text('(');
  for (const member of members) feed(input, member, scope);
  input.text(')');
}

function feedMarker(input: HashInput, type: Marker, scope: Scope): void {
  if (!scope.inPhantom || !HASHED_MARKERS.has(type.name)) {
    throw failure('INVALID_TYPE', `ε-serde cannot store the type ${valueTypeName(type)}`);
  }
  if (type.name === '()') return feedTuple(input, type.args, scope);
  if (type.name === 'fn') {
    input.text('fn(');
    for (const parameter of type.args.slice(0, -1)) feed(input, parameter, scope);
    input.text(')->');
    return feed(input, type.args.at(-1)!, scope);
  }
  input.text(type.name);
  for (const argument of type.args) feed(input, argument, scope);
}

function feedDerived(input: HashInput, type: Derived): void {
  const scope = { inPhantom: false, replaced: replacedArguments(type).map(valueTypeName) };
  input.text(type.zeroCopy ? 'ZeroCopy' : 'DeepCopy');
  for (const constant of constantsOf(type)) {
    const size = SCALAR_SIZES[constant.type.name];
    input.text(constant.name);
    input.text(constant.type.name);
    input.usize(size);
    input.integer(constant.value, size);
  }
  input.text(type.module);
  input.text(type.name);
  if (type.kind === 'struct') {
    for (const field of type.fields) input.text(field.name);
    for (const field of type.fields) feed(input, field.type, scope);
    return;
  }
  for (const variant of type.variants) {
    input.text(variant.name);
    if (type.zeroCopy) input.integer(variant.discriminant, 16);
    for (const field of variant.fields) {
      input.text(field.name);
      feed(input, field.type, scope);
    }
  }
}

/** The bytes that ε-serde's TypeHash digests: names and structure. */
export function typeHashInput(type: Description): Uint8Array {
  const input = new HashInput();
  feed(input, type, { inPhantom: false, replaced: [] });
  return input.toBytes();
}
