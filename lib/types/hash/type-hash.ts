import { failure } from '../../support/errors.js';
import {
  type Constant,
  type Derived,
  type Description,
  type Field,
  type Marker,
  SCALAR_SIZES,
} from '../description.js';
import { isHashedMarker } from '../markers.js';
import { constantsOf, scalarLabel } from '../properties.js';
import { argumentNamesOf, replacedArguments, valueTypeName } from '../type-name.js';
import { boxesParts, isFieldParameter } from './boxing.js';
import type { TypeRules } from './rules.js';
import { HashInput } from './hash-input.js';

const STANDARD_LABELS = {
  Option: 'Option',
  Result: 'core::result::Result',
  Bound: 'core::ops::Bound',
  ControlFlow: 'core::ops::ControlFlow',
} as const;

/** The hash is the serialization type's, except that types in `PhantomData` stay as written. */
interface Scope {
  readonly inPhantom: boolean;
  /** A `Vec` or a `String` here is hashed as its boxed form. */
  readonly boxes: boolean;
  /** Names of the enclosing type's arguments that are replaced everywhere, even in a phantom. */
  readonly replaced: readonly string[];
  /** Names of all its type arguments. Nothing is replaced inside one for the sake of another. */
  readonly args: readonly string[];
}

class TypeHasher {
  readonly input = new HashInput();
  readonly #rules: TypeRules;

  constructor(rules: TypeRules) {
    this.#rules = rules;
  }

  feed(type: Description, scope: Scope): void {
    if (scope.inPhantom && scope.replaced.includes(valueTypeName(type))) {
      return this.feed(type, { ...scope, inPhantom: false, boxes: true });
    }
    if (scope.replaced.length > 0 && scope.args.includes(valueTypeName(type))) {
      return this.feed(type, { ...scope, replaced: [] });
    }
    const { input } = this;
    const rules = this.#rules;
    const inner = boxesParts(type, rules) ? scope : { ...scope, boxes: false };
    switch (type.kind) {
      case 'scalar':
        return input.text(scalarLabel(type));
      case 'unit':
        return input.text('()');
      case 'rangeFull':
        return input.text('core::ops::RangeFull');
      case 'phantom':
        return this.#generic('PhantomData', [type.item], {
          ...scope,
          inPhantom: true,
          boxes: false,
        });
      case 'string':
        return input.text(scope.boxes || type.boxed ? 'Box<str>' : rules.stringLabel);
      case 'vec':
        return this.#generic(
          scope.boxes || type.boxed ? 'Box<[]>' : rules.vecLabel,
          [type.item],
          inner,
        );
      case 'array':
        input.text('[]');
        input.usize(type.length);
        return this.feed(type.item, inner);
      case 'tuple':
        return this.#tuple(Array<Description>(type.length).fill(type.item), inner);
      case 'range':
        return this.#generic(`core :: ops :: ${type.name}`, [type.item], inner);
      case 'standardEnum':
        return this.#generic(STANDARD_LABELS[type.name], type.args, inner);
      case 'struct':
      case 'enum':
        return this.#derived(type);
      case 'transform':
        return this.feed(type.item, scope);
      case 'marker':
        return this.#marker(type, scope);
    }
  }

  #generic(label: string, args: readonly Description[], scope: Scope): void {
    this.input.text(label);
    for (const argument of args) this.feed(argument, scope);
  }

  #tuple(members: readonly Description[], scope: Scope): void {
    const [open, close] = this.#rules.tupleMarks;
    this.#generic(open, members, scope);
    if (close !== undefined) this.input.text(close);
  }

  #marker(type: Marker, scope: Scope): void {
    const { name, args } = type;
    if (!scope.inPhantom || !isHashedMarker(type)) {
      throw failure('INVALID_TYPE', `ε-serde cannot store the type ${valueTypeName(type)}`);
    }
    if (name === '()') return this.#tuple(args, scope);
    if (name === 'fn') {
      this.#generic('fn(', args.slice(0, -1), scope);
      return this.#generic(')->', args.slice(-1), scope);
    }
    this.#generic(name === '&[]' ? this.#rules.sliceReferenceLabel : name, args, scope);
  }

  #constants(constants: readonly Constant[]): void {
    const { input } = this;
    if (this.#rules.constants === 'valuesThenNames') {
      for (const { type, value } of constants) input.integer(value, SCALAR_SIZES[type.name]);
      for (const { name } of constants) input.text(name);
    } else if (this.#rules.constants === 'described') {
      for (const { name, type, value } of constants) {
        input.text(name);
        input.text(type.name);
        input.usize(SCALAR_SIZES[type.name]);
        input.integer(value, SCALAR_SIZES[type.name]);
      }
    }
  }

  #derived(type: Derived): void {
    const { input } = this;
    const { boxing, boxesPhantomArguments, modulePaths, discriminants } = this.#rules;
    const replaced = boxesPhantomArguments ? replacedArguments(type).map(valueTypeName) : [];
    const args = argumentNamesOf(type);
    const feedType = (field: Field): void => {
      const boxes =
        boxing === 'outermost' ? isFieldParameter(type, field.type) : boxing === 'everywhere';
      this.feed(field.type, { inPhantom: false, boxes, replaced, args });
    };
    input.text(type.zeroCopy ? 'ZeroCopy' : 'DeepCopy');
    this.#constants(constantsOf(type));
    if (modulePaths) input.text(type.module);
    input.text(type.name);
    if (type.kind === 'struct') {
      for (const field of type.fields) input.text(field.name);
      return type.fields.forEach(feedType);
    }
    for (const variant of type.variants) {
      input.text(variant.name);
      if (type.zeroCopy && discriminants) input.integer(variant.discriminant, 16);
      for (const field of variant.fields) {
        input.text(field.name);
        feedType(field);
      }
    }
  }
}

/** The bytes that ε-serde's TypeHash digests: names and structure. */
export function typeHashInput(type: Description, rules: TypeRules): Uint8Array {
  const hasher = new TypeHasher(rules);
  hasher.feed(type, {
    inPhantom: false,
    boxes: rules.boxing !== 'nowhere',
    replaced: [],
    args: [],
  });
  return hasher.input.toBytes();
}
