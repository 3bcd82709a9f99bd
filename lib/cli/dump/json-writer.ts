// Turns a mapped value into JSON, a piece at a time. It keeps a stack of its own, as a value may
// nest deeper than calls can.

import { failure } from '../../support/errors.js';
import { MAX_EMPTY_VALUES } from '../../support/limits.js';
import { printableJson } from '../terminal.js';
import { withoutProxy } from './any-objects.js';
import { type List, listOf, storedPairsOf } from './containers.js';

/** `lines` is NDJSON: the items of the outermost list, each on a line. */
export type JsonStyle = 'compact' | 'pretty' | 'lines';

const PIECE_UNITS = 2 ** 16;

/** Deeper levels share an indent, or a small file could make quadratic output. */
const MAX_INDENTS = 64;
const INDENTS = Array.from({ length: MAX_INDENTS + 1 }, (_, depth) => `\n${'  '.repeat(depth)}`);

const NEEDS_ESCAPES = /["\\\p{Cc}\p{Cs}]/u;

/** A container, or a long string, of which `done` parts out of `length` are written. */
type Frame = { done: number; readonly length: number } & (
  | { readonly kind: 'items' | 'lines' | 'pairs'; readonly parts: Iterator<unknown> }
  | { readonly kind: 'object'; readonly keys: string[]; readonly object: Record<string, unknown> }
  | { readonly kind: 'text'; readonly text: string }
);

function stringJson(text: string): string {
  return NEEDS_ESCAPES.test(text) ? JSON.stringify(text) : `"${text}"`;
}

function numberJson(value: number): string {
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? '-0' : String(value);
  if (!Number.isFinite(value)) return `"${value}"`;
  // Written out, the shortest digits of a large float would pass for an exact integer.
  return Number.isInteger(value) ? value.toExponential() : String(value);
}

function dateJson(date: Date): string {
  return `"${Number.isNaN(date.getTime()) ? 'Invalid Date' : date.toISOString()}"`;
}

export class JsonWriter {
  readonly #frames: Frame[] = [];
  readonly #isPretty: boolean;
  readonly #ending: string;
  #text = '';
  #emptyItems = 0;
  /** The innermost container has no part in the text yet. */
  #isEmpty = true;

  constructor(value: unknown, style: JsonStyle) {
    const isList = style === 'lines' && typeof value === 'object' && value !== null;
    const lines = isList ? listOf(value) : undefined;
    this.#isPretty = style === 'pretty';
    this.#ending = lines?.length === 0 ? '' : '\n';
    if (lines === undefined) this.#value(value);
    else this.#openList('lines', '', lines);
  }

  /** The share of the value that is written, as if the parts of a container were all of one size. */
  get share(): number {
    return this.#frames
      .slice(0, MAX_INDENTS)
      .reduceRight((inner, { done, length }) => Math.max(0, done - 1 + inner) / (length || 1), 1);
  }

  /** The caller waits for a piece that is a promise, and prints nothing for it. */
  *pieces(): Generator<string | Promise<void>> {
    const frames = this.#frames;
    while (frames.length > 0) {
      const frame = frames[frames.length - 1]!;
      const fetching = frame.done < frame.length ? this.#advance(frame) : this.#close(frame);
      if (fetching) yield fetching;
      if (this.#text.length < PIECE_UNITS) continue;
      yield printableJson(this.#text);
      this.#text = '';
    }
    yield printableJson(this.#text) + this.#ending;
  }

  #lineBreak(): string {
    return this.#isPretty ? INDENTS[Math.min(this.#frames.length, MAX_INDENTS)]! : '';
  }

  #advance(frame: Frame): Promise<void> | void {
    if (frame.kind === 'text') {
      const start = frame.done;
      // The halves of a surrogate pair stay together.
      const isPairCut = frame.text.codePointAt(start + PIECE_UNITS - 1)! > 0xffff;
      frame.done = start + PIECE_UNITS + (isPairCut ? 1 : 0);
      this.#text += stringJson(frame.text.slice(start, frame.done)).slice(1, -1);
      return;
    }
    const index = frame.done++;
    if (frame.kind === 'object') {
      const key = frame.keys[index]!;
      return this.#property(key, frame.object[key]);
    }
    const part: unknown = frame.parts.next().value;
    if (part instanceof Promise) return part.then((fetched) => this.#part(frame, fetched));
    this.#part(frame, part);
  }

  #part({ kind }: Frame, part: unknown): void {
    if (kind === 'pairs') return this.#property(...(part as [string, unknown]));
    this.#beginPart(kind === 'lines' ? '\n' : ',');
    this.#value(part);
  }

  #beginPart(separator: string): void {
    if (!this.#isEmpty) this.#text += separator;
    if (this.#isPretty) this.#text += this.#lineBreak();
    this.#isEmpty = false;
  }

  #close({ kind }: Frame): void {
    this.#frames.pop();
    if (kind === 'text') this.#text += '"';
    else if (kind !== 'lines')
      this.#text += (this.#isEmpty ? '' : this.#lineBreak()) + (kind === 'items' ? ']' : '}');
    this.#isEmpty = false;
  }

  #property(key: string, value: unknown): void {
    if (value === undefined) return;
    this.#beginPart(',');
    this.#text += stringJson(key) + (this.#isPretty ? ': ' : ':');
    this.#value(value);
  }

  #value(value: unknown): void {
    if (typeof value === 'string') this.#string(value);
    else if (typeof value === 'number') this.#text += numberJson(value);
    else if (typeof value !== 'object' || value === null) this.#text += String(value ?? null);
    else if (value instanceof Date) this.#text += dateJson(value);
    else this.#container(value);
  }

  #string(text: string): void {
    if (text.length <= PIECE_UNITS) this.#text += stringJson(text);
    else this.#open('"', { done: 0, length: text.length, kind: 'text', text });
  }

  #container(value: object): void {
    const list = listOf(value);
    if (list !== undefined) return this.#openList('items', '[', list);
    const pairs = storedPairsOf(value);
    if (pairs !== undefined) return this.#openList('pairs', '{', pairs);
    const object = withoutProxy(value) as Record<string, unknown>;
    const keys = Object.keys(object);
    this.#open('{', { done: 0, length: keys.length, kind: 'object', keys, object });
  }

  #openList(kind: 'items' | 'lines' | 'pairs', opening: string, list: List): void {
    if (list.takesNoBytes && (this.#emptyItems += list.length) > MAX_EMPTY_VALUES) {
      throw failure(
        'LIMIT',
        `${list.length} items that take no bytes pass the limit of ${MAX_EMPTY_VALUES}; dump a slice, such as [0:1000]`,
      );
    }
    this.#open(opening, { done: 0, length: list.length, kind, parts: list.from(0) });
  }

  #open(opening: string, frame: Frame): void {
    this.#text += opening;
    this.#frames.push(frame);
    this.#isEmpty = true;
  }
}
