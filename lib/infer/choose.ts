// Chooses a type for a profile: an ordinary one where the data is regular, and otherwise dynamic.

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
import { isSprawling } from './irregularity.js';
import { asDictionary } from './merge.js';
import { Names } from './names.js';
import type { Profile, Property } from './profile.js';

/** Estimated bytes of all the values of a profile: as chosen, as JSON, and if they were dynamic. */
export interface Cost {
  readonly bytes: number;
  readonly json: number;
  readonly dynamic: number;
}

/** `type` is `undefined` for dynamic values, whose cost then leaves out their wrapping. */
interface Choice extends Cost {
  readonly type: Description | undefined;
}

export interface Typed extends Cost {
  readonly type: Description;
}

const INTEGERS = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64'] as const;
const BIG_INTEGERS = ['i64', 'u64', 'i128', 'u128'] as const;

/** When space is short, a part that takes more times its JSON than this becomes dynamic. */
const WASTEFUL_RATIO = 2;

/** An object with fewer keys is a struct, however seldom they repeat. */
const MIN_DICTIONARY_KEYS = 33;

/** More dynamic values at one place than this are not worth padding. */
const MAX_ALIGNED_VALUES = 1000;

const MAX_EMPTY_ITEMS = 100;

function cost(times: number, bytes: number, json: number, dynamic: number): Cost {
  return { bytes: times * bytes, json: times * json, dynamic: times * dynamic };
}

function sum(type: Description | undefined, costs: readonly Cost[]): Choice {
  const total = (key: keyof Cost): number =>
    costs.reduce((subtotal, part) => subtotal + part[key], 0);
  return {
    type,
    bytes: total(type === undefined ? 'dynamic' : 'bytes'),
    json: total('json'),
    dynamic: total('dynamic'),
  };
}

function optionOf(type: Description): Description {
  return defineStandardEnum('Option', [type]);
}

function numberType({ min, max, hasFractions }: Profile): Scalar {
  const name = hasFractions
    ? undefined
    : INTEGERS.find((integer) => fitsIn(integer, [BigInt(min), BigInt(max)]));
  return defineScalar(name ?? 'f64', true);
}

function bigintType({ minBigint, maxBigint }: Profile): Scalar | undefined {
  const name = BIG_INTEGERS.find((integer) => fitsIn(integer, [minBigint, maxBigint]));
  return name && defineScalar(name);
}

/** Numbers and bigints that a survey has joined. Only a dynamic value holds both kinds exactly. */
function wideIntegers(profile: Profile, count: number): Choice {
  const { min, max, minBigint, maxBigint, hasFractions } = profile;
  const holdsAll = (integer: IntegerName): boolean =>
    fitsIn(integer, [BigInt(min), BigInt(max), minBigint, maxBigint]);
  const name = hasFractions ? undefined : BIG_INTEGERS.find(holdsAll);
  return sum(name && defineBigInt(defineScalar(name)), [cost(count, 8, 8, 16)]);
}

/** The type of a map's keys, if they are all strings, all integers or all bigints. */
function keyType(keys: Profile): Description | undefined {
  if (keys.kind === 'string' || keys.kind === 'none') return defineString(false);
  if (keys.kind === 'bigint') return bigintType(keys);
  return keys.kind === 'number' && !keys.hasFractions ? numberType(keys) : undefined;
}

/** The one order of a struct's keys that every object follows, if there is one. */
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
  return sum(defineDynamic(aligned), [choice, cost(count, aligned ? 12 : 8, 0, 0)]) as Typed;
}

/** Whether so many items of a list could pass the limit on values that take no bytes. */
function isTooEmpty(item: Description, count: number): boolean {
  return count > MAX_EMPTY_ITEMS && shapeOf(item).emptyValues > 0;
}

export class Chooser {
  readonly #isFrugal: boolean;
  readonly #names = new Names();

  /** A frugal chooser gives up an ordinary type wherever it takes too much space. */
  constructor(isFrugal: boolean) {
    this.#isFrugal = isFrugal;
  }

  typed(profile: Profile, hint: string): Typed {
    return wrapped(this.#choose(profile, hint), profile.count);
  }

  #choose(profile: Profile, hint: string): Choice {
    const { count, nulls } = profile;
    try {
      const present = this.#present(profile, count - nulls, hint);
      const type = nulls > 0 && present.type !== undefined ? optionOf(present.type) : present.type;
      const choice =
        nulls > 0 ? sum(type, [present, cost(count, 1, 0, 0), cost(nulls, 0, 5, 1)]) : present;
      const isWasteful =
        choice.bytes > Math.max(WASTEFUL_RATIO * choice.json, choice.dynamic + 8 * count);
      return this.#isFrugal && isWasteful && !profile.isStreamed
        ? sum(undefined, [choice])
        : choice;
    } catch (error) {
      // The type has grown past what a type may be.
      if (isFailure(error, 'LIMIT')) return sum(undefined, [cost(count, 0, 4, 4)]);
      throw error;
    }
  }

  /** Chooses for the `count` values that are not null. */
  #present(profile: Profile, count: number, hint: string): Choice {
    const { kind, size } = profile;
    switch (kind) {
      case 'none':
        return sum(UNIT, []);
      case 'mixed':
        return sum(undefined, [cost(count, 0, 3, 3), cost(size, 0, 1, 1)]);
      case 'boolean':
        return sum(defineScalar('bool'), [cost(count, 1, 5, 1)]);
      case 'number': {
        if (profile.minBigint < profile.maxBigint) return wideIntegers(profile, count);
        const type = numberType(profile);
        // Each digit past the first brings a number nearer to its longest dynamic form.
        const dynamic = Math.min(count + 4 * (size - count), 9 * count);
        return sum(type, [cost(count, SCALAR_SIZES[type.name], 1, 0), cost(1, 0, size, dynamic)]);
      }
      case 'bigint': {
        const type = bigintType(profile);
        return sum(type && defineBigInt(type), [cost(count, 8, 8, 16)]);
      }
      case 'string':
        return sum(defineString(false), [cost(count, 8, 3, 1), cost(size, 1, 1, 1)]);
      case 'date':
        return sum(defineDate(), [cost(count, 8, 27, 9)]);
      case 'sux':
        return sum(profile.sux, [cost(count, 1, 1000, 1000)]);
      case 'array':
        return this.#array(profile, count, hint);
      case 'tuple':
        return this.#tuple(profile.members!, count, hint);
      case 'struct':
        return this.#object(profile, count, hint);
      case 'dictionary':
      case 'map':
      case 'set':
        return this.#map(profile, count, hint);
      default:
        return sum(defineTypedArray(kind), [cost(count, 8, 8, 8), cost(size, 1, 1, 1)]);
    }
  }

  #array(profile: Profile, count: number, hint: string): Choice {
    const items = profile.items!;
    const item = this.#choose(items, hint === 'Root' ? 'Item' : `${hint} Item`);
    const isDynamic = item.type === undefined || isTooEmpty(item.type, items.count);
    if (profile.isStreamed && isDynamic) {
      const wrapping = cost(items.count, 8, 0, 0);
      return sum(defineVec(defineDynamic(false)), [item, wrapping, cost(count, 8, 2, 6)]);
    }
    return sum(isDynamic ? undefined : defineVec(item.type), [item, cost(count, 8, 2, 6)]);
  }

  #struct(hint: string, fields: FieldSpec[], positional: boolean, costs: Cost[]): Choice {
    // The trailer spells each struct and each field out once.
    const description = cost(
      1,
      fields.reduce((bytes, { key }) => bytes + 2 * key.length + 12, 60),
      0,
      0,
    );
    return sum(defineStruct(this.#names.struct(hint), { fields, positional }), [
      ...costs,
      description,
    ]);
  }

  #tuple(profiles: readonly Profile[], count: number, hint: string): Choice {
    const members = profiles.map((member, i) => this.typed(member, `${hint} ${i}`));
    const fields = members.map(({ type }, i) => ({ key: `${i}`, type }));
    return this.#struct(hint, fields, true, [...members, cost(count, 0, 2, 6)]);
  }

  #object(profile: Profile, count: number, hint: string): Choice {
    if (!profile.isStreamed && isSprawling(profile)) return sum(undefined, [cost(count, 0, 4, 4)]);
    const order = commonOrder(profile);
    const keys = profile.properties!.size;
    const uses = [...profile.properties!.values()].reduce(
      (total, property) => total + property.profile.count,
      0,
    );
    const keysAreData =
      keys >= MIN_DICTIONARY_KEYS && (uses < 2 * keys || uses < (keys * count) / 8);
    if (order === undefined || keysAreData) {
      const dictionary = asDictionary(profile);
      if (order === undefined || dictionary.items!.kind !== 'mixed')
        return this.#map(dictionary, count, hint);
    }
    const names = Names.fields(order.map(({ key }) => key));
    const costs = [cost(count, 0, 2, 6)];
    const fields = order.map(({ key, profile: values }, i): FieldSpec => {
      const field = this.typed(values, key);
      const optional = values.count < count;
      costs.push(
        field,
        cost(values.count, 0, key.length + 3, key.length + 1),
        cost(optional ? count : 0, 1, 0, 0),
      );
      return { key, name: names[i], type: optional ? optionOf(field.type) : field.type, optional };
    });
    return this.#struct(hint, fields, false, costs);
  }

  #map({ kind, keys, items, isStreamed }: Profile, count: number, hint: string): Choice {
    const key = keyType(keys!);
    const isHashed = keys!.count > count * MAX_UNHASHED_KEYS;
    const costs = [
      cost(count, 22, 2, 6),
      cost(
        keys!.count,
        isHashed ? 21 : 8,
        3,
        keys!.count > count * MAX_UNHASHED_PROPERTIES ? 14 : 1,
      ),
      cost(keys!.size, 1, 1, 1),
      cost(1, 250, 0, 0),
    ];
    // JSON has no Map or Set to compare with, and a dynamic one would be made all at once.
    if (kind !== 'dictionary') costs.push(cost(count + keys!.count, 0, 200, 0));
    if (kind === 'set') return sum(key && defineSet(key), costs);
    const valueHint = hint === 'Root' ? 'Value' : `${hint} Value`;
    let value = this.#choose(items!, valueHint);
    if (key && value.type && isTooEmpty(defineEntry(key, value.type, OWN_CRATE), items!.count))
      value = sum(undefined, [value]);
    if (kind === 'map' || isStreamed) value = wrapped(value, items!.count);
    if (key === undefined || value.type === undefined) return sum(undefined, [...costs, value]);
    return sum(kind === 'map' ? defineMap(key, value.type) : defineDictionary(value.type), [
      ...costs,
      value,
    ]);
  }
}
