// Finds a type whose name has an extension's type inside it, such as `Vec<EfSeq>`, and explains a name
// of sux that gives none. A name is untrusted, so it only suggests candidates.

import { type EpserdeError, failure, ifPossible } from '../support/errors.js';
import { printable } from '../support/text.js';
import type { Description } from '../types/description.js';
import { type Vocabulary, epserdeVocabulary, parseType } from '../types/parse-name.js';
import { type TypeSyntax, parseSyntax } from '../types/parse-syntax.js';
import { spellGeneric, spellTuple } from '../types/type-name.js';
import type { Accepts, Context } from './on-request.js';

/** Each struct has a candidate for each version of sux, and the combinations must not take long. */
const MAX_TRIES = 1000;

/** A longer name counts as several tries. */
const CHARACTERS_PER_TRY = 2000;

const isStruct = ({ kind, name }: TypeSyntax): boolean =>
  kind === 'path' && /^(?!core::|alloc::|std::)\w+::/.test(name);

/** `replace` may give another text for a part. */
function spell(type: TypeSyntax, replace?: (part: TypeSyntax) => string | undefined): string {
  const replaced = replace?.(type);
  if (replaced !== undefined) return replaced;
  const { kind, name } = type;
  const args = type.args.map((part) => spell(part, replace));
  if (kind === 'path') return spellGeneric(name, args);
  if (kind === 'tuple') return spellTuple(args);
  if (kind === 'pointer') return `${name} ${args[0]}`;
  if (kind === 'function') return `fn(${args.slice(0, -1).join()}) -> ${args.at(-1)}`;
  return `[${args[0]}${name && `; ${name}`}]`;
}

/** Tries each combination of candidates for the structs in a type, until `accepts` takes the whole. */
function search(
  syntax: TypeSyntax | undefined,
  accepts: Accepts,
  { recognize, finish, budget = { tries: MAX_TRIES } }: Context,
): Description | undefined {
  if (syntax === undefined) return undefined;
  // In the text, `_0` stands for the first struct, and so on.
  const numbers = new Map<string, number>();
  const text = spell(syntax, (part) => {
    if (!isStruct(part)) return undefined;
    const name = spell(part);
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return `_${numbers.get(name)}`;
  });
  const names = [...numbers.keys()];
  const cost = Math.ceil((text.length + names.join().length) / CHARACTERS_PER_TRY);
  const builtIn = epserdeVocabulary();
  const withChosen = (chosen: readonly Description[]): Description | undefined => {
    if ((budget.tries -= cost) < 0) return undefined;
    const name = names[chosen.length];
    if (name === undefined) {
      const named: Vocabulary['named'] = (path, args) =>
        /^_\d+$/.test(path[0]!) ? chosen[Number(path[0]!.slice(1))] : builtIn.named(path, args);
      const whole = ifPossible(() => parseType(text, { ...builtIn, named }));
      return whole && accepts(whole) ? whole : undefined;
    }
    const wholes = new Map<Description | undefined, Description | undefined>();
    const completes = (candidate: Description): boolean => {
      wholes.set(candidate, withChosen([...chosen, finish(candidate)]));
      return wholes.get(candidate) !== undefined;
    };
    const part = recognize(name, completes, { recognize, finish, budget });
    return wholes.get(part);
  };
  return withChosen([]);
}

const syntaxOf = (typeName: string): TypeSyntax | undefined =>
  ifPossible(() => parseSyntax(typeName));

/** The accepted type of a name that has the structs of extensions inside built-in types. */
export function recognizeNested(
  typeName: string,
  accepts: Accepts,
  context: Context,
): Description | undefined {
  return search(syntaxOf(typeName), accepts, context);
}

/** The accepted type of a struct's first argument, which may be any type. */
export function firstArgument(
  typeName: string,
  accepts: Accepts,
  context: Context,
): Description | undefined {
  if (context.stored === undefined) return search(syntaxOf(typeName)?.args[0], accepts, context);
  const [first] = context.stored.generics;
  return first && first.kind !== 'constant' && accepts(first) ? first : undefined;
}

/** The structs of sux that `epserde/sux` reads, alone or as parts. */
const SUPPORTED =
  /^(Bit(Field)?VecU?|CountBitVec|AddNumBits|Rank9|BlockCounters|Select(Zero)?(Adapt(Const)?|Fixed[12])|EliasFano|(Mapped)?RearCodedList|PartialArray|SparseIndex|(PrefixSum|Comp)IntList|VFunc|VFilter|SignedFunc|(Bit)?SignedVFunc|Fuse(Aug|Lge)?3Shards)$/;

/** The error for a name with a struct that has no class, or with only structs of sux, none of whose types fit. */
export function unsupported(typeName: string): EpserdeError | undefined {
  const paths = typeName.match(/(?<![\w:])(?!core::|alloc::|std::)\w+(?:::\w+)+/g) ?? [];
  const names = paths.flatMap((path) => (path.startsWith('sux::') ? path.split('::').at(-1)! : []));
  const lacked = names.find((name) => !SUPPORTED.test(name));
  if (lacked === undefined && (names.length === 0 || names.length < paths.length)) return undefined;
  const what = lacked ?? `${names[0]} in another version or with other arguments`;
  return failure(
    'UNKNOWN_TYPE',
    `the file holds sux's ${printable(what)}, which is unsupported; docs/sux.md lists what opens. Its type is ${printable(typeName)}`,
  );
}
