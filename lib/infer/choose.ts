// The second step of inference: chooses an ordinary type for each profile whose values are regular,
// and the dynamic encoding for the rest.

import { shapeOf } from '../codec/shape/lower.js';
import { defineBigInt } from '../extensions/bigint/index.js';
import { defineDate } from '../extensions/date/index.js';
import { defineDictionary } from '../extensions/dictionary/index.js';
import { defineDynamic } from '../extensions/dynamic/index.js';
import { MAX_UNHASHED_PROPERTIES } from '../extensions/dynamic/tags.js';
import { defineEntry } from '../extensions/map/hashed.js';
import { defineMap } from '../extensions/map/index.js';
import { MAX_UNHASHED_KEYS } from '../extensions/map/slots.js';
import { defineSet } from '../extensions/set/index.js';
import { defineTypedArray } from '../extensions/typed-array/index.js';
import { isFailure } from '../support/errors.js';
import { MAX_EMPTY_VALUES } from '../support/limits.js';
import { UniqueNames } from '../support/unique-names.js';
import {
  UNIT,
  defineScalar,
  defineStandardEnum,
  defineString,
  defineVec,
} from '../types/define.js';
import { type FieldSpec, defineStruct } from '../types/derive.js';
import {
  type Description,
  type IntegerName,
  SCALAR_SIZES,
  type Scalar,
} from '../types/description.js';
import { OWN_CRATE } from '../types/identifier.js';
import { fitsIn } from '../types/properties.js';
import { COST, type Cost, times } from './costs.js';
import { columnsOf, hasStrayLongIntegers, widens } from './long-integers.js';
import { MAX_TREE_SIZE, asDictionary } from './merge.js';
import { RESERVED_NAMES, fieldNames, structPath } from './names.js';
import { type Profile, type Property, isIrregular } from './profile.js';

/** `type` is `undefined` for dynamic values, whose cost then leaves out the struct around them. */
interface Choice extends Cost {
  readonly type: Description | undefined;
}

type Typed = Choice & { readonly type: Description };

export const INTEGERS = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64'] as const;
export const BIG_INTEGERS = ['i64', 'u64', 'i128', 'u128'] as const;

/** To save space, a part that takes more than this many times its JSON becomes dynamic. */
const WASTEFUL_RATIO = 2;

/** An object with fewer keys is a struct, however seldom they repeat. */
const MIN_DICTIONARY_KEYS = 33;

/** Aligning a dynamic value costs padding, which is not worth it for more values than this. */
const MAX_ALIGNED_VALUES = 1000;

/** Readers limit the values that take no bytes, so a longer list of them is made dynamic. */
const MAX_EMPTY_ITEMS = 100;

function sum(type: Description | undefined, costs: readonly Cost[]): Choice {
  const total = (key: keyof Cost): number =>
    costs.reduce((subtotal, part) => subtotal + part[key], 0);
  return {
    type,
    typed: total(type === undefined ? 'dynamic' : 'typed'),
    json: total('json'),
    dynamic: total('dynamic'),
  };
}

function optionOf(type: Description): Description {
  return defineStandardEnum('Option', [type]);
}

/** The first of these integer types that holds all of a profile's numbers and bigints. */
function integerName(names: readonly IntegerName[], profile: Profile): IntegerName | undefined {
  const { kind, min, max, minBigint, maxBigint, hasFractions } = profile;
  if (hasFractions) return undefined;
  const bounds = [minBigint, maxBigint, ...(kind === 'number' ? [BigInt(min), BigInt(max)] : [])];
  return names.find((name) => fitsIn(name, bounds));
}

function numberType(profile: Profile): Scalar {
  return defineScalar(integerName(INTEGERS, profile) ?? 'f64', true);
}

function bigintType(profile: Profile): Scalar | undefined {
  const name = integerName(BIG_INTEGERS, profile);
  return name && defineScalar(name);
}

/** The type of a map's keys, if they are all strings, all integers or all bigints. */
function keyType(keys: Profile): Description | undefined {
  if (keys.kind === 'string' || keys.kind === 'none') return defineString(false);
  if (keys.kind === 'bigint') return bigintType(keys);
  return keys.kind === 'number' && !keys.hasFractions ? numberType(keys) : undefined;
}

/** An order of a struct's keys that every object follows, if there is one: a topological sort. */
function commonOrder({ start, properties }: Profile): Property[] | undefined {
  const waiting = new Map<Property, number>();
  for (const { followers } of [start!, ...properties!.values()]) {
    for (const follower of followers) waiting.set(follower, (waiting.get(follower) ?? 0) + 1);
  }
  const order = [start!];
  for (const { followers } of order) {
    for (const follower of followers) {
      waiting.set(follower, waiting.get(follower)! - 1);
      if (waiting.get(follower) === 0) order.push(follower);
    }
  }
  return order.length > properties!.size ? order.slice(1) : undefined;
}

/** Gives `count` dynamic values a type. */
function wrapped(choice: Choice, count: number): Typed {
  if (choice.type !== undefined) return choice as Typed;
  const aligned = count <= MAX_ALIGNED_VALUES;
  const wrappers = times(count, aligned ? COST.alignedWrapper : COST.wrapper);
  return sum(defineDynamic(aligned), [choice, wrappers]) as Typed;
}

function staysIrregular(profile: Profile): boolean {
  return !profile.isStreamed && isIrregular(profile) && !widens(profile);
}

export class Chooser {
  readonly #savesSpace: boolean;
  readonly #names = new UniqueNames(RESERVED_NAMES);
  /** The values that take no bytes, in all the lists so far. */
  #emptyValues = 0;

  /** With `savesSpace`, a part is dynamic wherever its ordinary type would be much larger. */
  constructor(savesSpace: boolean) {
    this.#savesSpace = savesSpace;
  }

  /** `hint` is what structs are named after. */
  typed(profile: Profile, hint: string): Typed {
    return wrapped(this.#choose(profile, hint), profile.count);
  }

  #choose(profile: Profile, hint: string): Choice {
    const { count, nulls } = profile;
    try {
      const present = this.#present(profile, count - nulls, hint);
      const type = nulls > 0 && present.type !== undefined ? optionOf(present.type) : present.type;
      const tags = [times(count, COST.optionTag), times(nulls, COST.null)];
      const choice = nulls > 0 ? sum(type, [present, ...tags]) : present;
      const asDynamic = choice.dynamic + count * COST.wrapper.typed;
      const isWasteful = choice.typed > Math.max(WASTEFUL_RATIO * choice.json, asDynamic);
      return this.#savesSpace && isWasteful && !profile.isStreamed && !widens(profile)
        ? sum(undefined, [choice])
        : choice;
    } catch (error) {
      // The type has grown past what a type may be.
      if (isFailure(error, 'LIMIT')) return sum(undefined, [times(count, COST.unknownValue)]);
      throw error;
    }
  }

  /** Chooses for the `count` values that are not null. */
  #present(profile: Profile, count: number, hint: string): Choice {
    const { size, minBigint, maxBigint } = profile;
    // One integer past 2^53 among JSON's numbers makes them all bigints.
    const kind = profile.kind === 'number' && minBigint < maxBigint ? 'bigint' : profile.kind;
    switch (kind) {
      case 'none':
        return sum(UNIT, []);
      case 'mixed':
        return sum(undefined, [times(count, COST.mixedValue), times(size, COST.contentByte)]);
      case 'boolean':
        return sum(defineScalar('bool'), [times(count, COST.boolean)]);
      case 'number': {
        const type = numberType(profile);
        // Each digit past the first brings a number nearer to its longest dynamic form.
        const dynamic = Math.min(count + 4 * (size - count), 9 * count);
        return sum(type, [{ typed: count * SCALAR_SIZES[type.name], json: count + size, dynamic }]);
      }
      case 'bigint': {
        const type = bigintType(profile);
        return sum(type && defineBigInt(type), [times(count, COST.bigint)]);
      }
      case 'string':
        return sum(defineString(false), [times(count, COST.string), times(size, COST.contentByte)]);
      case 'date':
        return sum(defineDate(), [times(count, COST.date)]);
      case 'sux':
        return sum(profile.sux, [times(count, COST.suxStructure)]);
      case 'array':
        return this.#array(profile, count, hint);
      case 'tuple':
        // A syntax tree made of arrays would get a type for each of its nodes.
        if (profile.treeSize > MAX_TREE_SIZE && staysIrregular(profile))
          return sum(undefined, [times(count, COST.unknownValue)]);
        return this.#tuple(profile.members!, count, hint);
      case 'struct':
        return this.#object(profile, count, hint);
      case 'dictionary':
      case 'map':
      case 'set':
        return this.#map(profile, count, hint);
      default:
        return sum(defineTypedArray(kind), [
          times(count, COST.typedArray),
          times(size, COST.contentByte),
        ]);
    }
  }

  #isTooEmpty(item: Description, count: number): boolean {
    const values = count * shapeOf(item).emptyValues;
    if (values <= 0) return false;
    if (count > MAX_EMPTY_ITEMS || this.#emptyValues + values > MAX_EMPTY_VALUES) return true;
    this.#emptyValues += values;
    return false;
  }

  #array(profile: Profile, count: number, hint: string): Choice {
    const columns = columnsOf(profile, count);
    if (columns !== undefined) return this.#tuple(columns, count, hint);
    const items = profile.items!;
    const item = this.#choose(items, hint === 'Root' ? 'Item' : `${hint} Item`);
    const isDynamic = item.type === undefined || this.#isTooEmpty(item.type, items.count);
    const costs = [item, times(count, COST.vector)];
    if (!isDynamic) return sum(defineVec(item.type), costs);
    if (!profile.isStreamed) return sum(undefined, costs);
    return sum(defineVec(defineDynamic(false)), [...costs, times(items.count, COST.wrapper)]);
  }

  #struct(hint: string, fields: FieldSpec[], positional: boolean, costs: Cost[]): Choice {
    // The trailer spells each struct and each field out once.
    const typed = fields.reduce((bytes, { key }) => bytes + 2 * key.length + 12, 60);
    const type = defineStruct(structPath(hint, this.#names), { fields, positional });
    return sum(type, [...costs, times(1, { typed })]);
  }

  #tuple(profiles: readonly Profile[], count: number, hint: string): Choice {
    const members = profiles.map((member, i) => this.typed(member, `${hint} ${i}`));
    const fields = members.map(({ type }, i) => ({ key: `${i}`, type }));
    return this.#struct(hint, fields, true, [...members, times(count, COST.struct)]);
  }

  #object(profile: Profile, count: number, hint: string): Choice {
    if (staysIrregular(profile)) return sum(undefined, [times(count, COST.unknownValue)]);
    const order = commonOrder(profile);
    const keys = profile.properties!.size;
    let uses = 0;
    for (const property of profile.properties!.values()) uses += property.profile.count;
    // Many keys, which seldom repeat or which most of the objects lack.
    const keysAreData =
      keys >= MIN_DICTIONARY_KEYS && (uses < 2 * keys || uses < (keys * count) / 8);
    if (order === undefined || keysAreData) {
      const dictionary = asDictionary(profile);
      const values = dictionary.items!;
      if (keysAreData ? hasStrayLongIntegers(values) : widens(values)) values.becomeMixed();
      if (order === undefined || values.kind !== 'mixed') return this.#map(dictionary, count, hint);
    }
    const names = fieldNames(order.map(({ key }) => key));
    const costs = [times(count, COST.struct)];
    const fields = order.map(({ key, profile: values }, i): FieldSpec => {
      const field = this.typed(values, key);
      const optional = values.count < count;
      costs.push(
        field,
        times(values.count, { json: key.length + 3, dynamic: key.length + 1 }),
        times(optional ? count : 0, COST.optionTag),
      );
      return { key, name: names[i], type: optional ? optionOf(field.type) : field.type, optional };
    });
    return this.#struct(hint, fields, false, costs);
  }

  #map({ kind, keys, items, isStreamed }: Profile, count: number, hint: string): Choice {
    const key = keyType(keys!);
    // A key costs more in a map that is large enough to have a hash table.
    const keyCost = {
      typed: keys!.count > count * MAX_UNHASHED_KEYS ? 21 : 8,
      json: 3,
      dynamic: keys!.count > count * MAX_UNHASHED_PROPERTIES ? 14 : 1,
    };
    const costs = [
      times(1, COST.mapType),
      times(count, COST.map),
      times(keys!.count, keyCost),
      times(keys!.size, COST.contentByte),
    ];
    if (kind !== 'dictionary') costs.push(times(count + keys!.count, COST.mapOrSetEntry));
    if (kind === 'set') return sum(key && defineSet(key), costs);
    if (hasStrayLongIntegers(items!)) items!.becomeMixed();
    let value = this.#choose(items!, hint === 'Root' ? 'Value' : `${hint} Value`);
    if (
      key &&
      value.type &&
      this.#isTooEmpty(defineEntry(key, value.type, OWN_CRATE), items!.count)
    )
      value = sum(undefined, [value]);
    if (kind === 'map' || isStreamed) value = wrapped(value, items!.count);
    if (key === undefined || value.type === undefined) return sum(undefined, [...costs, value]);
    const type = kind === 'map' ? defineMap(key, value.type) : defineDictionary(value.type);
    return sum(type, [...costs, value]);
  }
}
