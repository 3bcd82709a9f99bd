// Splits Rust's spelling of a type into a tree, without knowing what its names mean.

import { MAX_TYPE_DEPTH, MAX_TYPE_PARTS } from '../support/limits.js';
import { tooDeep, tooManyParts } from './extent.js';

/** Lifetimes are left out. A const argument such as `3` or `true` is a path. */
export interface TypeSyntax {
  readonly kind: 'path' | 'tuple' | 'slice' | 'array' | 'pointer' | 'function';
  /** A path such as `core::ops::Range`, the length of an array, or a prefix such as `&mut`. */
  readonly name: string;
  /** The types directly inside it. A function's last one is its result. */
  readonly args: readonly TypeSyntax[];
}

/** A character, `{{closure}}`, a word (which may be a lifetime or negative), or punctuation. */
const TOKEN = /'(?:[^'\\]|\\.[^']*)'|\{\{\w+\}\}|['-]?[^\s!-/:-@[-^`{-~]+|::|->|\S/g;

/** Gives `undefined` for text that is no type, and throws LIMIT for a type that is too large. */
export function parseSyntax(text: string): TypeSyntax | undefined {
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  let parts = 0;

  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;
  const acceptLifetime = (): boolean => /^'\w+$/.test(tokens[next] ?? '') && ++next > 0;
  const take = (): string => tokens[next++] ?? '';

  /** A mistake moves past the end of the tokens, which stops every loop. */
  function expect(token: string): void {
    if (!accept(token)) next = Infinity;
  }

  function list(close: string, depth: number): TypeSyntax[] {
    const types: TypeSyntax[] = [];
    while (next <= tokens.length && !accept(close)) {
      if (close !== '>' || !acceptLifetime()) types.push(type(depth + 1));
      if (tokens[next] !== close) expect(',');
    }
    return types;
  }

  function type(depth: number): TypeSyntax {
    if (depth > MAX_TYPE_DEPTH) throw tooDeep();
    if (++parts > MAX_TYPE_PARTS) throw tooManyParts();
    if (accept('(')) {
      const args = list(')', depth);
      const isGrouping = args.length === 1 && tokens[next - 2] !== ',';
      return isGrouping ? args[0]! : { kind: 'tuple', name: '', args };
    }
    if (accept('[')) {
      const args = [type(depth + 1)];
      const name = accept(';') ? take() : '';
      expect(']');
      return { kind: name === '' ? 'slice' : 'array', name, args };
    }
    if (accept('&')) {
      acceptLifetime();
      return { kind: 'pointer', name: accept('mut') ? '&mut' : '&', args: [type(depth + 1)] };
    }
    if (accept('*')) {
      const name = accept('mut') ? '*mut' : '*const';
      if (name === '*const') expect('const');
      return { kind: 'pointer', name, args: [type(depth + 1)] };
    }
    if (accept('fn')) {
      expect('(');
      const args = list(')', depth);
      args.push(accept('->') ? type(depth + 1) : { kind: 'tuple', name: '', args: [] });
      return { kind: 'function', name: '', args };
    }
    accept('::');
    let name = take();
    while (accept('::')) name += `::${take()}`;
    return { kind: 'path', name, args: accept('<') ? list('>', depth) : [] };
  }

  const whole = type(1);
  return next === tokens.length ? whole : undefined;
}

/** Every path in a type, in the order of its text. */
export function pathsIn({ kind, name, args }: TypeSyntax): string[] {
  return [...(kind === 'path' ? [name] : []), ...args.flatMap(pathsIn)];
}
