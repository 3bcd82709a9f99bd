import { failure } from '../support/errors.js';
import { MAX_IDENTIFIER_LENGTH, MAX_PATH_LENGTH } from '../support/limits.js';
import { describeValue, unicodePattern } from '../support/text.js';

/** The Rust crate that declares the types which this library makes up. */
export const OWN_CRATE = 'eps';

const anyIdentifier = unicodePattern(String.raw`^[\p{XID_Start}_]\p{XID_Continue}*$`);
const ASCII_IDENTIFIER = /^[A-Za-z_]\w*$/;

// Strict and reserved keywords of every edition; their raw forms compile in all of them.
const KEYWORDS = new Set(
  (
    'abstract as async await become box break const continue do dyn else enum extern false ' +
    'final fn for gen if impl in let loop macro match mod move mut override priv pub ref return ' +
    'static struct trait true try type typeof unsafe unsized use virtual where while yield'
  ).split(' '),
);

const NEVER_RAW = new Set(['_', 'crate', 'self', 'Self', 'super']);

/** How Rust spells this name, or `undefined` if it cannot. */
export function toIdentifier(name: string): string | undefined {
  const bare = name.startsWith('r#') ? name.slice(2) : name;
  if (bare.length > MAX_IDENTIFIER_LENGTH || NEVER_RAW.has(bare)) return undefined;
  // Compiling the Unicode classes is slow, and few programs need them.
  if (ASCII_IDENTIFIER.test(bare)) return KEYWORDS.has(bare) ? `r#${bare}` : name;
  return anyIdentifier().test(bare) ? name.normalize('NFC') : undefined;
}

function checkLength(text: unknown, role: string, limit: number): void {
  if (typeof text !== 'string' || text.length <= limit) return;
  throw failure('LIMIT', `${role} has ${text.length} characters, past the limit of ${limit}`);
}

export function identifier(name: unknown, role: string): string {
  const spelled = typeof name === 'string' ? toIdentifier(name) : undefined;
  if (spelled !== undefined) return spelled;
  checkLength(name, role, MAX_IDENTIFIER_LENGTH);
  throw failure('INVALID_TYPE', `${role} must be a Rust identifier, got ${describeValue(name)}`);
}

/** Splits `crate::module::Name`. */
export function splitPath(path: unknown): { module: string; name: string } {
  checkLength(path, "a type's name", MAX_PATH_LENGTH);
  const role = "each part of a type's name (crate::module::Name)";
  const segments = (typeof path === 'string' ? path.split('::') : [path]).map((segment, i, all) =>
    segment === 'crate' && i === 0 && all.length > 1 ? segment : identifier(segment, role),
  );
  return { module: segments.slice(0, -1).join('::'), name: segments.at(-1)! };
}
