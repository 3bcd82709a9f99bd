// The hash of the crate type_hash 0.3.0: FNV-1a over one flat stream of names.

import { bytesOfText } from '#platform';
import type { AnyType } from '../api/type.js';
import { failure, withErrorContext } from '../support/errors.js';
import { MAX_TYPE_DEPTH, MAX_TYPE_PARTS } from '../support/limits.js';
import { refuse } from '../types/define.js';
import type { Derived, Description, Field, FieldList, Marker } from '../types/description.js';
import { scalarLabel } from '../types/properties.js';
import { attributesOf, fieldAttributeOf } from './annotate.js';
import { checkLength, mapParts, refuseType } from './parts.js';
import { describe, emptyEnumName } from './rust.js';
import { STANDARD_TYPES } from './standard-library.js';

const CRATE = 'type_hash';
const FNV_OFFSET = 0xcbf29ce484222325n;
const FNV_PRIME = 0x100000001b3n;
const USIZE_BYTES = 8;

const STANDARD_ENUMS = {
  Option: 'std::option::Option',
  Result: 'std::result::Result',
  Bound: 'std::ops::Bound',
  ControlFlow: undefined,
} as const;

/** Markers whose name is what the crate writes: `&[T]` is `&`, then `[]`, then T. */
const SELF_NAMED = new Set(['&str', '()', '[]', '&[]', '&mut[]', '&', '&mut', '*const', '*mut']);

class Hasher {
  state = FNV_OFFSET;
  #depth = 0;
  #parts = 0;

  /** A type anywhere but directly in a field, where an attribute would be lost. */
  feed(type: Description): void {
    const attribute = fieldAttributeOf(type);
    if (attribute !== undefined) {
      refuse(`the annotation ${attribute.name} belongs on the whole type of a field`);
    }
    this.#type(type);
  }

  #text(text: string): void {
    for (const byte of bytesOfText(text)) this.#byte(BigInt(byte));
  }

  #integer(value: bigint, size: number): void {
    for (let i = 0; i < size; i++) this.#byte((value >> BigInt(8 * i)) & 0xffn);
  }

  #byte(byte: bigint): void {
    this.state = BigInt.asUintN(64, (this.state ^ byte) * FNV_PRIME);
  }

  /** The crate stringifies paths that a macro has rejoined, which puts spaces around `::`. */
  #generic(path: string, args: readonly Description[] = []): void {
    this.#text(path.replaceAll('::', ' :: '));
    for (const argument of args) this.feed(argument);
  }

  #type(type: Description): void {
    // What `as` stands in for is outside the limits that the definition was held to.
    if (++this.#depth > MAX_TYPE_DEPTH || ++this.#parts > MAX_TYPE_PARTS) {
      throw failure(
        'LIMIT',
        `with its annotations, the type passes the limit of ${MAX_TYPE_DEPTH} levels or of ${MAX_TYPE_PARTS} parts`,
      );
    }
    checkLength(CRATE, type);
    this.#byKind(type);
    this.#depth--;
  }

  #byKind(type: Description): void {
    switch (type.kind) {
      case 'scalar':
        if (type.nonZero) return this.#generic(`std::num::${scalarLabel(type)}`);
        return this.#generic(type.name === 'char' ? 'std::primitive::char' : type.name);
      case 'unit':
        return this.#text('()');
      case 'rangeFull':
        return this.#generic('std::ops::RangeFull');
      case 'phantom':
        return this.#generic('std::marker::PhantomData', [type.item]);
      case 'string':
        if (!type.boxed) return this.#generic('std::string::String');
        this.#generic('std::boxed::Box');
        return this.#text('str');
      case 'vec':
        if (!type.boxed) return this.#generic('std::vec::Vec', [type.item]);
        this.#generic('std::boxed::Box');
        return this.#generic('[]', [type.item]);
      case 'array':
        this.#text('[;]');
        this.#integer(BigInt(type.length), USIZE_BYTES);
        return this.feed(type.item);
      case 'tuple':
        return this.#generic('()', Array<Description>(type.length).fill(type.item));
      case 'range':
        return this.#generic(`std::ops::${type.name}`, [type.item]);
      case 'standardEnum':
        return this.#generic(STANDARD_ENUMS[type.name] ?? refuseType(CRATE, type), type.args);
      case 'struct':
      case 'enum':
        return this.#derived(type);
      case 'transform':
        return this.#type(type.item);
      case 'marker':
        return this.#marker(type);
    }
  }

  #marker(type: Marker): void {
    const { name, args } = type;
    const isSelfNamed = name === 'str' ? args.length === 0 : SELF_NAMED.has(name);
    if (isSelfNamed || STANDARD_TYPES.get(name) === args.length) return this.#generic(name, args);
    if (name === 'core::hash::BuildHasherDefault') {
      return this.#generic('std::hash::BuildHasherDefault', args);
    }
    this.#text(
      emptyEnumName(name) ??
        refuseType(
          CRATE,
          type,
          '; a named field of it can be annotated with skip, as or foreignType',
        ),
    );
  }

  #derived(type: Derived): void {
    this.#text(type.name);
    if (type.kind === 'struct') this.#fields(type);
    else {
      const { shiftWidths } = attributesOf(type);
      mapParts(type.variants, (variant) => {
        if (variant.explicit) {
          this.#integer(variant.discriminant, shiftWidths?.get(variant.key) ?? USIZE_BYTES);
        }
        this.#fields(variant);
      });
    }
    // The derive demands a hash of every type argument, even of one that adds nothing to the stream.
    const { state } = this;
    for (const argument of type.generics) {
      if (argument.kind !== 'constant') this.#type(argument);
    }
    this.state = state;
  }

  #fields(list: FieldList): void {
    const visit = ({ name, type }: Field): void => {
      // The published crate ignores the attributes of tuple fields.
      if (list.positional) return this.#type(type);
      const attribute = fieldAttributeOf(type);
      if (attribute?.name === 'skip') return;
      this.#text(name);
      if (attribute === undefined) this.#type(type);
      else if (attribute.name === 'as') this.feed(attribute.type);
      else this.#text(attribute.text);
    };
    mapParts(list.fields, visit, list.positional);
  }
}

/**
 * What `T::type_hash()` of the Rust crate `type_hash` 0.3.0 gives on a 64-bit little-endian target,
 * for a type or for Rust's spelling of one.
 */
export function typeHash64(type: AnyType | string): bigint {
  return withErrorContext(() => {
    const hasher = new Hasher();
    hasher.feed(describe(type, "typeHash64's argument"));
    return hasher.state;
  });
}
