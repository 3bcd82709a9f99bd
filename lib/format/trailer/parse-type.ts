// Reads the JSON of a trailer's TYPE section. It is untrusted, so it passes through the same
// constructors as a user's definitions.

import { invalidData, isFailure } from '../../support/errors.js';
import { MAX_TYPE_CHARACTERS, MAX_TYPE_DEPTH, MAX_TYPE_PARTS } from '../../support/limits.js';
import { quoted } from '../../support/text.js';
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
} from '../../types/define.js';
import {
  type DerivedOptions,
  type FieldListSpec,
  type FieldSpec,
  type VariantSpec,
  defineConstant,
  defineEnum,
  defineStruct,
} from '../../types/derive.js';
import {
  type Constant,
  type Description,
  RANGE_BOUNDS,
  SCALAR_SIZES,
  STANDARD_VARIANTS,
  type Struct,
} from '../../types/description.js';
import { extentOf, tooManyCharacters, tooManyParts } from '../../types/extent.js';
import { isHashedMarker } from '../../types/markers.js';

type Json = Record<string, unknown>;

/** A part has at most a row, two lists, and a field with its extras. Constants take more text. */
const MAX_BRACKETS = 6 * MAX_TYPE_PARTS;

/** Gives stored types the values that the library's own conversions gave them. */
export interface Reviver {
  role(role: string, item: Description): Description;
  struct(struct: Struct): Description;
}

function object(value: unknown): Json {
  return typeof value === 'object' && value !== null
    ? (value as Json)
    : refuse('an object is missing');
}

function list(value: unknown = []): unknown[] {
  return Array.isArray(value) ? value : refuse('a list is missing');
}

function text(value: unknown): string {
  return typeof value === 'string' ? value : refuse('a name is missing');
}

function keyOf<Table extends object>(table: Table, value: unknown): keyof Table {
  return Object.hasOwn(table, text(value))
    ? (value as keyof Table)
    : refuse(`${quoted(text(value))} is unknown`);
}

function integer(value: unknown): bigint {
  return /^-?\d{1,40}$/.test(text(value)) ? BigInt(text(value)) : refuse('an integer is missing');
}

class Parser {
  readonly #types: Description[] = [];
  readonly #revive: Reviver;
  #parts = 0;
  #characters = 0;

  constructor(revive: Reviver) {
    this.#revive = revive;
  }

  parse(rows: unknown): Description {
    for (const row of list(rows)) this.#add(this.#row(object(row)));
    return this.#earlier(this.#types.length - 1);
  }

  /** Every row costs work, used or not. Those of a type within the limits stay within these sums. */
  #add(type: Description): void {
    const { parts, nameLength } = extentOf(type);
    this.#parts += parts;
    this.#characters += nameLength;
    if (this.#types.push(type) > MAX_TYPE_PARTS || this.#parts > MAX_TYPE_PARTS * MAX_TYPE_DEPTH)
      throw tooManyParts();
    if (this.#characters > MAX_TYPE_CHARACTERS) throw tooManyCharacters();
  }

  #earlier(position: unknown): Description {
    return (
      (typeof position === 'number' ? this.#types[position] : undefined) ??
      refuse('a type refers to no earlier one')
    );
  }

  #row(row: Json): Description {
    const item = (): Description => this.#earlier(row['item']);
    const args = (): Description[] => list(row['args']).map((position) => this.#earlier(position));
    switch (text(row['kind'])) {
      case 'unit':
        return UNIT;
      case 'rangeFull':
        return RANGE_FULL;
      case 'scalar': {
        const scalar = defineScalar(keyOf(SCALAR_SIZES, row['name']), row['asNumber'] === true);
        return row['nonZero'] === true ? defineNonZero(scalar) : scalar;
      }
      case 'string':
        return defineString(row['boxed'] === true);
      case 'phantom':
        return definePhantom(item());
      case 'vec':
        return defineVec(item(), row['boxed'] === true);
      case 'array':
        return defineArray(item(), row['length'] as number);
      case 'tuple':
        return defineTuple(item(), row['length'] as number);
      case 'range':
        return defineRange(keyOf(RANGE_BOUNDS, row['name']), item());
      case 'standardEnum':
        return defineStandardEnum(keyOf(STANDARD_VARIANTS, row['name']), args());
      case 'marker': {
        const marker = { name: text(row['name']), args: args() };
        if (!isHashedMarker(marker))
          refuse(`${quoted(marker.name)} with ${marker.args.length} arguments is unknown`);
        return defineMarker(marker.name, marker.args);
      }
      case 'transform':
        return this.#revive.role(text(row['role']), item());
      case 'struct':
        return this.#revive.struct(
          defineStruct(row['name'], this.#fields(row), this.#options(row)),
        );
      case 'enum':
        return defineEnum(
          row['name'],
          list(row['variants']).map((variant) => this.#variant(object(variant))),
          this.#options(row),
        );
      default:
        return refuse(`the kind ${quoted(text(row['kind']))} is unknown`);
    }
  }

  #options({ zeroCopy, align, packed, repr, generics }: Json): DerivedOptions {
    return {
      zeroCopy,
      align,
      packed,
      repr,
      generics: list(generics).map((argument) => this.#argument(argument)),
    };
  }

  #argument(argument: unknown): Description | Constant {
    if (typeof argument === 'number') return this.#earlier(argument);
    const { name, type, value, default: isDefault } = object(argument);
    return defineConstant(name, this.#earlier(type), integer(value), isDefault === true);
  }

  #variant(variant: Json): VariantSpec {
    const { name, key = name, discriminant } = variant;
    return {
      name: text(name),
      key: text(key),
      discriminant: discriminant === undefined ? undefined : integer(discriminant),
      ...this.#fields(variant),
    };
  }

  #fields({ fields, members }: Json): FieldListSpec {
    if (members !== undefined) {
      return {
        positional: true,
        fields: list(members).map((type, i) => ({ key: `${i}`, type: this.#earlier(type) })),
      };
    }
    const specs = list(fields).map((field): FieldSpec => {
      const [name, type, extras = {}] = list(field);
      const { key = name, optional } = object(extras);
      return {
        name: text(name),
        key: text(key),
        type: this.#earlier(type),
        optional: optional === true,
      };
    });
    return { positional: false, fields: specs };
  }
}

/** `JSON.parse` takes some thirty times the memory of a text that is all brackets. */
function checkBrackets(json: string): void {
  if (json.length <= MAX_BRACKETS) return;
  let [count, isInString] = [0, false];
  for (let i = 0; i < json.length; i++) {
    const char = json[i];
    if (char === '"') isInString = !isInString;
    else if (char === '\\') i++;
    else if (!isInString && (char === '[' || char === '{')) count++;
  }
  if (count > MAX_BRACKETS) throw tooManyParts();
}

export function parseTypeText(json: string, revive: Reviver): Description {
  checkBrackets(json);
  try {
    return new Parser(revive).parse(JSON.parse(json));
  } catch (error) {
    if (error instanceof SyntaxError) throw invalidData("the trailer's type is not JSON");
    throw isFailure(error, 'INVALID_TYPE')
      ? invalidData(`the trailer's type is invalid: ${error.message}`)
      : error;
  }
}
