// A file from Rust has only hashes for its type. They tell no difference, but they confirm a guess, so
// this tries each type that one slip (a common mistake in copying a type from Rust) would have turned
// into the expected one.

import { ifPossible } from '../../../support/errors.js';
import type { Derived, Description } from '../../../types/description.js';
import { extentOf } from '../../../types/extent.js';
import { alignHashInput } from '../../../types/hash/align-hash.js';
import { CURRENT_RULES } from '../../../types/hash/rules.js';
import { fieldsOf, isDerived, partsOf, pathOf, typesIn } from '../../../types/properties.js';
import { valueTypeName } from '../../../types/type-name.js';
import { asStored } from '../../evolve/bare-type.js';
import type { Header } from '../../header.js';
import { matches } from '../../stored-type.js';
import { DIALECTS } from '../../v1/dialects.js';
import { shortTypeHashOf } from '../../v1/hashes.js';
import { withReprOrders } from '../../v1/match.js';
import { type Clues, cluesIn } from './clues.js';
import { declarationSlips, layoutSlips, memberSlips, orderSlips } from './definition-slips.js';
import { habits } from './habits.js';
import { quickXxh3 } from './quick-xxh3.js';
import { type Edit, everywhere, isLibraryType } from './rewrite.js';
import { BUILDING_COST, type Budget, Trials } from './trial.js';
import { typeSlips } from './type-slips.js';

/** For each way of hashing. It covers a type of 200 fields, and takes about a second. */
const BUDGET = 600_000_000;

export interface Refusal {
  readonly header: Header;
  readonly expected: Description;
  readonly cause: 'TYPE_HASH' | 'ALIGN_HASH';
  /** In lower-case hex. */
  readonly sha256: (bytes: Uint8Array) => string;
}

/** Each step is one trial, and gives a type if that passes it. */
type Guesses = Generator<Description | undefined>;

function grouped(types: readonly Derived[], keyOf: (type: Derived) => string): Derived[][] {
  const groups = new Map<string, Derived[]>();
  for (const type of types) {
    const key = keyOf(type);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(type);
  }
  return [...groups.values()];
}

/** The structs and enums in a type, grouped by definition: a generic one has a type for each use. */
function definitionsIn(root: Description): Derived[][] {
  return grouped(typesIn(root, (type) => 'lookalikes' in type).filter(isDerived), (type) => {
    const counts = type.kind === 'enum' ? type.variants.map(({ fields }) => fields.length) : [];
    return `${pathOf(type)} ${counts.join()} ${fieldsOf(type)
      .map(({ name }) => name)
      .join()}`;
  });
}

function redefined(root: Description, uses: readonly Derived[], edit: Edit<Derived>): Description {
  const set = new Set<Description>(uses);
  return everywhere(root, (type, original) => (set.has(original) ? edit(type as Derived) : type));
}

class Search {
  readonly #root: Description;
  readonly #definitions: Derived[][];
  readonly #clues: Clues;

  constructor({ header, expected }: Refusal) {
    this.#root = expected;
    this.#definitions = definitionsIn(expected);
    this.#clues = cluesIn(header.typeName, this.#definitions.flat());
  }

  /** The slips whose number grows with the size of the type, and no faster. */
  *likely(trials: Trials): Guesses {
    const [root, clues] = [this.#root, this.#clues];
    const tried = (type: Description): Description | undefined =>
      ifPossible(() => trials.fits(type)) ? type : undefined;
    yield* this.#inDefinitions(trials, 'ofDefinition', (owner) => declarationSlips(owner, clues));
    yield* this.#inDefinitions(trials, 'ofMembers', (owner) => memberSlips(owner, clues));
    for (const edit of typeSlips(root, clues)) yield tried(edit(root));
    for (const edit of habits(root, clues)) yield tried(everywhere(root, edit, isLibraryType));
  }

  reordered(trials: Trials): Guesses {
    return this.#inDefinitions(trials, 'ofMembers', orderSlips);
  }

  *layouts(fits: (type: Description) => boolean): Guesses {
    for (const uses of this.#definitions) {
      for (const edit of layoutSlips(uses[0]!)) {
        const type = redefined(this.#root, uses, edit);
        yield fits(type) ? type : undefined;
      }
    }
  }

  *#inDefinitions(
    trials: Trials,
    method: 'ofDefinition' | 'ofMembers',
    slipsOf: (owner: Derived) => Iterable<Edit<Derived>>,
  ): Guesses {
    for (const all of this.#definitions) {
      const alike = grouped(all, (use) => [use, ...partsOf(use)].map(valueTypeName).join());
      for (const uses of alike) {
        const owner = uses[0]!;
        const fits = trials[method](owner);
        for (const edit of slipsOf(owner))
          yield ifPossible(() => fits(edit(owner))) ? redefined(this.#root, uses, edit) : undefined;
      }
      // A slip in the function that defines a generic type is in all its uses.
      for (const edit of alike.length > 1 ? slipsOf(all[0]!) : []) {
        const type = redefined(this.#root, all, edit);
        yield ifPossible(() => trials.fits(type)) ? type : undefined;
      }
    }
  }
}

/** A header of format 1 does not tell its release, so each way of hashing is tried, the newest first. */
function* searchesFor(refusal: Refusal): Generator<[Guesses, Budget]> {
  const { header, expected, cause, sha256 } = refusal;
  const search = new Search(refusal);
  const isOld = header.major === 1;
  const dialects = DIALECTS.filter(({ minor }) => minor === header.minor).toReversed();
  const hash = cause === 'TYPE_HASH' ? header.typeHash : header.alignHash;
  const number = BigInt(`0x${hash}`);
  const isWanted = (input: Uint8Array): boolean =>
    isOld ? quickXxh3(input) === number : sha256(input) === hash;
  if (cause === 'ALIGN_HASH') {
    const fitting = dialects.filter(
      ({ type }) => isOld && shortTypeHashOf(type)(expected) === header.typeHash,
    );
    for (const rules of isOld ? fitting.flatMap(withReprOrders) : [CURRENT_RULES]) {
      const budget = { left: BUDGET };
      const fits = (type: Description): boolean => {
        budget.left -= BUILDING_COST * extentOf(expected).characters;
        return ifPossible(() => isWanted(alignHashInput(type, rules))) ?? false;
      };
      yield [search.layouts(fits), budget];
    }
    return;
  }
  const inputs = new Set<string>();
  const later: [Guesses, Budget][] = [];
  for (const rules of new Set((isOld ? dialects : [CURRENT_RULES]).map(({ type }) => type))) {
    const budget = { left: BUDGET };
    const trials = new Trials(expected, rules, isWanted, budget);
    // Rules that agree on this type agree on its variations, unless those add a vector or the like.
    const isNew = !inputs.has(trials.text);
    if (isNew) later.push([search.reordered(trials), budget]);
    if (isNew || !inputs.has(rules.boxing)) yield [search.likely(trials), budget];
    inputs.add(trials.text).add(rules.boxing);
  }
  yield* later;
}

/** The header's type, if it differs from the expected one in one common way. */
export function guessType(refusal: Refusal): { type?: Description; isCutShort?: boolean } {
  const { header, expected } = refusal;
  // A check of both hashes builds the whole type again, and in format 1 tries each release.
  const checkCost = 10 * BUILDING_COST * extentOf(expected).characters;
  let isCutShort = false;
  for (const [guesses, budget] of searchesFor(refusal)) {
    for (const type of guesses) {
      if (type !== undefined) {
        if (ifPossible(() => matches(asStored(type), header))) return { type };
        budget.left -= checkCost;
      }
      if (budget.left >= 0) continue;
      isCutShort = true;
      break;
    }
  }
  return { isCutShort };
}
