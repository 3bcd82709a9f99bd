// Sails' ReflectHash: a tree of Keccak-256 digests, in which a parent hashes those of its parts.

import { keccak_256 } from '@noble/hashes/sha3.js';
import { bytesOfText } from '#platform';
import type { AnyType } from '../api/type.js';
import { compareByCodePoint } from '../support/code-point-order.js';
import { withErrorContext } from '../support/errors.js';
import { memoize } from '../support/memo.js';
import type { Description, Enum, Marker, Scalar, Struct, Variant } from '../types/description.js';
import { scalarLabel } from '../types/properties.js';
import { attributesOf } from './annotate.js';
import { checkLength, mapParts, refuseType } from './parts.js';
import { describe, emptyEnumName } from './rust.js';

const CRATE = 'sails-reflect-hash';
const UNHASHED_SCALARS = new Set(['f32', 'f64', 'usize', 'isize']);
const GEAR_TYPES = new Set(['ActorId', 'MessageId', 'CodeId', 'H160', 'H256', 'U256']);
const GEAR_CRATES = new Set(['sails_rs', 'sails', 'gstd', 'gprimitives', 'primitive_types']);
const ALLOY_CRATES = new Set(['alloy_primitives', 'alloy']);

function keccak(parts: readonly (string | Uint8Array)[]): Uint8Array {
  const hasher = keccak_256.create();
  // Under jsdom a Buffer is not an instance of Uint8Array, and the hasher would refuse it.
  for (const part of parts)
    hasher.update(typeof part === 'string' ? new Uint8Array(bytesOfText(part)) : part);
  return hasher.digest();
}

function listOf(item: Uint8Array): Uint8Array {
  return keccak(['[', item, ']']);
}

function tupleOf(members: readonly Description[]): Uint8Array {
  return keccak(members.map((member) => digestOf(member)));
}

function scalarDigest(type: Scalar): Uint8Array {
  if (UNHASHED_SCALARS.has(type.name)) refuseType(CRATE, type);
  const primitive = keccak([type.name]);
  return type.nonZero ? keccak([scalarLabel(type), primitive]) : primitive;
}

/** The types of Gear and of alloy, by a bare name or by any path in one of their crates. */
function blockchainDigest(type: Marker): Uint8Array | undefined {
  const path = type.name.split('::');
  const name = path.pop()!;
  const isGear = path.length === 0 || GEAR_CRATES.has(path[0]!);
  const isAlloy = path.length === 0 || path.some((module) => ALLOY_CRATES.has(module));
  if (name === 'Address' && path.length === 0) {
    refuseType(CRATE, type, '; write alloy_primitives::Address or sails_rs::Address, which differ');
  }
  if (isAlloy && name === 'Address') return keccak(['H160']);
  if (isAlloy && name === 'B256') return keccak(['H256']);
  if (!isGear) return undefined;
  if (name === 'Address') return keccak([name, keccak(['H160'])]);
  if (name === 'NonZeroU256') return keccak([name, keccak(['U256'])]);
  return GEAR_TYPES.has(name) ? keccak([name]) : undefined;
}

function markerDigest(type: Marker): Uint8Array | undefined {
  const { name, args } = type;
  if (name === '&' || name === '&mut') return digestOf(args[0]!);
  if (name === '[]' || name === '&[]' || name === '&mut[]') return listOf(digestOf(args[0]!));
  if (name === '()') return tupleOf(args);
  if (name === 'std::collections::BTreeMap' && args.length === 2) return listOf(tupleOf(args));
  if (args.length > 0) return undefined;
  if (name === 'str' || name === '&str') return keccak(['String']);
  return emptyEnumName(name) === undefined ? blockchainDigest(type) : keccak([]);
}

function recordDigest(record: Struct | Variant): Uint8Array {
  const fields = mapParts(record.fields, (field) => digestOf(field.type), record.positional);
  return keccak([record.name, ...fields]);
}

function byLowerCaseName(a: Variant, b: Variant): number {
  return compareByCodePoint(a.name.toLowerCase(), b.name.toLowerCase());
}

function enumDigest(type: Enum): Uint8Array {
  const { variants } = type;
  const ordered = attributesOf(type).isEvent ? variants.toSorted(byLowerCaseName) : variants;
  return keccak(mapParts(ordered, recordDigest));
}

function digestByKind(type: Description): Uint8Array | undefined {
  switch (type.kind) {
    case 'scalar':
      return scalarDigest(type);
    case 'unit':
      return keccak(['()']);
    case 'string':
      return type.boxed ? undefined : keccak(['String']);
    case 'vec':
      return type.boxed ? undefined : listOf(digestOf(type.item));
    case 'array':
      return keccak([digestOf(type.item), String(type.length)]);
    case 'tuple':
      return tupleOf(Array<Description>(type.length).fill(type.item));
    case 'standardEnum':
      if (type.name !== 'Option' && type.name !== 'Result') return undefined;
      return keccak([type.name, ...type.args.map((argument) => digestOf(argument))]);
    case 'struct':
      return recordDigest(type);
    case 'enum':
      return enumDigest(type);
    case 'transform':
      return digestOf(type.item);
    case 'marker':
      return markerDigest(type);
    case 'phantom':
    case 'range':
    case 'rangeFull':
      return undefined;
  }
}

const digestOf: (type: Description) => Uint8Array = memoize((type: Description): Uint8Array => {
  checkLength(CRATE, type);
  return digestByKind(type) ?? refuseType(CRATE, type);
});

/**
 * The 32 bytes of `<T as ReflectHash>::HASH` in Sails 2.0, for a type or for Rust's spelling of one.
 */
export function reflectHash(type: AnyType | string): Uint8Array {
  // A copy, since the caller may change it.
  return withErrorContext(() => digestOf(describe(type, "reflectHash's argument")).slice());
}
