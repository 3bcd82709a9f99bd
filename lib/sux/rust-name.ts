// Splits a Rust type name into its path and arguments, without knowing what they mean.

/** A path with its arguments. A slice such as `[u8]`, a number or a bool is a path without any. */
export interface RustName {
  readonly path: string;
  readonly args: readonly RustName[];
}

/** Both are several times those of any real stack of structures. */
const MAX_LENGTH = 4096;
const MAX_DEPTH = 16;

/** Undefined for a name that is malformed, or too long or too deep to be one of sux. */
export function parseRustName(text: string): RustName | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const tokens = text.split(/(<|>|, )/).filter((token) => token !== '');
  let next = 0;

  function parse(depth: number): RustName | undefined {
    const path = tokens[next++];
    if (path === undefined || depth > MAX_DEPTH || !/^[\w:[\]]+$/.test(path)) return undefined;
    const args: RustName[] = [];
    if (tokens[next] !== '<') return { path, args };
    do {
      next++;
      const argument = parse(depth + 1);
      if (argument === undefined) return undefined;
      args.push(argument);
    } while (tokens[next] === ', ');
    return tokens[next++] === '>' ? { path, args } : undefined;
  }

  const name = parse(1);
  return next === tokens.length ? name : undefined;
}
