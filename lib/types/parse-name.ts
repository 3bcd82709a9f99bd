// Reads Rust's spelling of a built-in type, short (`Vec<u8>`) or as `type_name` gives it.

import { MAX_TYPE_DEPTH, MAX_TYPE_PARTS } from '../support/limits.js';
import { quoted } from '../support/text.js';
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
import { tooDeep, tooManyParts } from './extent.js';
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
  pointer(prefix: '&' | '&mut' | '*const' | '*mut', target: Description): Description | undefined;
  /** The message for text that is no type. */
  complaint(text: string): string;
}

/** What ε-serde can store, or hash inside a `PhantomData`. */
export const EPSERDE_VOCABULARY: Vocabulary = {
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
    `${quoted(text)} does not spell a built-in Rust type that ε-serde knows; pass a struct or an enum as a type, not by name`,
};

class Parser {
  readonly #text: string;
  readonly #vocabulary: Vocabulary;
  readonly #tokens: string[];
  #next = 0;
  #parts = 0;

  constructor(text: string, vocabulary: Vocabulary) {
    this.#text = text;
    this.#vocabulary = vocabulary;
    this.#tokens = text.match(/::|->|'?\w+|\S/g) ?? [];
  }

  whole(): Description {
    const type = this.#type(1);
    return this.#next === this.#tokens.length ? type : this.#fail();
  }

  #fail(): never {
    refuse(this.#vocabulary.complaint(this.#text));
  }

  #take(): string {
    return this.#tokens[this.#next++] ?? this.#fail();
  }

  #accept(token: string): boolean {
    const found = this.#tokens[this.#next] === token;
    if (found) this.#next++;
    return found;
  }

  #acceptLifetime(): boolean {
    const found = /^'\w/.test(this.#tokens[this.#next] ?? '');
    if (found) this.#next++;
    return found;
  }

  #expect(token: string): void {
    if (!this.#accept(token)) this.#fail();
  }

  #list(close: string, depth: number): Description[] {
    const types: Description[] = [];
    while (!this.#accept(close)) {
      if (close !== '>' || !this.#acceptLifetime()) types.push(this.#type(depth + 1));
      if (this.#tokens[this.#next] !== close) this.#expect(',');
    }
    return types;
  }

  #type(depth: number): Description {
    if (depth > MAX_TYPE_DEPTH) throw tooDeep();
    if (++this.#parts > MAX_TYPE_PARTS) throw tooManyParts();
    if (this.#accept('(')) {
      const members = this.#list(')', depth);
      const isGrouping = members.length === 1 && this.#tokens[this.#next - 2] !== ',';
      return isGrouping ? members[0]! : tupleOf(members);
    }
    if (this.#accept('[')) return this.#bracketed(depth);
    if (this.#accept('&')) return this.#reference(depth);
    if (this.#accept('fn')) return this.#function(depth);
    if (this.#accept('*')) return this.#pointer(depth);
    return this.#named(depth);
  }

  #bracketed(depth: number): Description {
    const item = this.#type(depth + 1);
    if (this.#accept(']')) return defineMarker('[]', [item]);
    this.#expect(';');
    const length = this.#take();
    this.#expect(']');
    return /^\d+$/.test(length) ? defineArray(item, Number(length)) : this.#fail();
  }

  #reference(depth: number): Description {
    this.#acceptLifetime();
    const prefix = this.#accept('mut') ? '&mut' : '&';
    return this.#vocabulary.pointer(prefix, this.#type(depth + 1)) ?? this.#fail();
  }

  #pointer(depth: number): Description {
    const prefix = this.#accept('mut') ? '*mut' : '*const';
    if (prefix === '*const') this.#expect('const');
    return this.#vocabulary.pointer(prefix, this.#type(depth + 1)) ?? this.#fail();
  }

  /** The result is the marker's last argument. */
  #function(depth: number): Description {
    this.#expect('(');
    const parameters = this.#list(')', depth);
    return defineMarker('fn', [...parameters, this.#accept('->') ? this.#type(depth + 1) : UNIT]);
  }

  #named(depth: number): Description {
    this.#accept('::');
    const path = [this.#take()];
    while (this.#accept('::')) path.push(this.#take());
    const args = this.#accept('<') ? this.#list('>', depth) : [];
    return this.#vocabulary.named(path, args) ?? this.#fail();
  }
}

export function parseType(text: string, vocabulary: Vocabulary = EPSERDE_VOCABULARY): Description {
  return new Parser(text, vocabulary).whole();
}
