// Tells quickly whether a variation of a type has a header's type hash. To build the hash's input anew
// would take most of the time, so the bytes of whatever has not changed are copied.

import { equalBytes, textOfUnits } from '../../../support/bytes.js';
import type { Derived, Description } from '../../../types/description.js';
import type { TypeRules } from '../../../types/hash/rules.js';
import { typeHashInput } from '../../../types/hash/type-hash.js';
import { type Member, membersOf } from './rewrite.js';

/** Work is counted in bytes hashed. To build a byte of input costs about as much as hashing this many. */
export const BUILDING_COST = 25;
/** The cost of making a variation and starting a hash, however short. */
const TRIAL_COST = 3000;

const END_OF_TEXT = 0xff;

/** The work that a search may still do. It is a count and not a time, so that every machine gives the same message. */
export interface Budget {
  left: number;
}

function withMembers(owner: Derived, members: Member[]): Derived {
  return { ...owner, [owner.kind === 'struct' ? 'fields' : 'variants']: members };
}

/** The trials under one set of rules. */
export class Trials {
  readonly #rules: TypeRules;
  readonly #isWanted: (input: Uint8Array) => boolean;
  readonly #budget: Budget;
  readonly #input: Uint8Array;
  /** The same as text, to search in. */
  readonly text: string;
  #joined = new Uint8Array(0);

  constructor(
    root: Description,
    rules: TypeRules,
    isWanted: (input: Uint8Array) => boolean,
    budget: Budget,
  ) {
    this.#rules = rules;
    this.#isWanted = isWanted;
    this.#budget = budget;
    this.#input = this.#inputOf(root);
    this.text = textOfUnits(this.#input);
  }

  /** Tries any type. */
  fits(type: Description): boolean {
    return this.#fitsJoined([this.#inputOf(type)]);
  }

  /** Tries the root with another type at each place of `owner`. */
  ofDefinition(owner: Derived): (changed: Derived) => boolean {
    const fits = this.#inPlaceOf(this.#inputOf(owner));
    return (changed) => fits([this.#inputOf(changed)]);
  }

  /** The same, and much faster, where only some members differ from those of `owner`. */
  ofMembers(owner: Derived): (changed: Derived) => boolean {
    const whole = this.#inputOf(owner);
    const head = this.#inputOf(withMembers(owner, []));
    // A struct's input has all the names and then all the types, and an enum's each variant in turn.
    const piecesOf = (member: Member): [Uint8Array, Uint8Array] => {
      const bytes = this.#inputOf(withMembers(owner, [member])).subarray(head.length);
      const cut = owner.kind === 'struct' ? bytes.indexOf(END_OF_TEXT) + 1 : bytes.length;
      return [bytes.subarray(0, cut), bytes.subarray(cut)];
    };
    const members = membersOf(owner);
    const pieces = members.map(piecesOf);
    const inOrder = [0, 1].flatMap((half) => pieces.map((each) => each[half]!));
    // A phantom's bytes can depend on the other fields.
    if (!equalBytes(this.#join([head, ...inOrder]), whole)) return this.ofDefinition(owner);

    const starts = [head.length];
    for (const piece of inOrder) starts.push(starts.at(-1)! + piece.length);
    const positions = new Map(members.map((member, i) => [member, i]));
    const fits = this.#inPlaceOf(whole);
    return (changed) => {
      const [names, types] = [[head], [] as Uint8Array[]];
      const others = membersOf(changed);
      for (let i = 0; i < others.length; i++) {
        const from = positions.get(others[i]!);
        if (from === undefined) {
          const [name, type] = piecesOf(others[i]!);
          names.push(name);
          types.push(type);
          continue;
        }
        let to = from + 1;
        for (; to < members.length && others[i + 1] === members[to]; to++) i++;
        names.push(whole.subarray(starts[from], starts[to]));
        types.push(whole.subarray(starts[members.length + from], starts[members.length + to]));
      }
      return fits(names.concat(types));
    };
  }

  #inputOf(type: Description): Uint8Array {
    const input = typeHashInput(type, this.#rules);
    this.#budget.left -= BUILDING_COST * input.length;
    return input;
  }

  /** The bytes of a struct or an enum are the same wherever it is used. */
  #inPlaceOf(old: Uint8Array): (pieces: Uint8Array[]) => boolean {
    this.#budget.left -= this.text.length;
    let start = 0;
    const [first, ...others] = this.text.split(textOfUnits(old)).map(({ length }) => {
      start += length + old.length;
      return this.#input.subarray(start - length - old.length, start - old.length);
    });
    return (pieces) => {
      const all = [first!];
      for (const other of others) {
        for (const piece of pieces) all.push(piece);
        all.push(other);
      }
      return this.#fitsJoined(all);
    };
  }

  /** The result is valid until the next call. */
  #join(pieces: readonly Uint8Array[]): Uint8Array {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    if (length > this.#joined.length) this.#joined = new Uint8Array(2 * length);
    let at = 0;
    for (const piece of pieces) {
      this.#joined.set(piece, at);
      at += piece.length;
    }
    return this.#joined.subarray(0, length);
  }

  #fitsJoined(pieces: readonly Uint8Array[]): boolean {
    const input = this.#join(pieces);
    this.#budget.left -= TRIAL_COST + input.length + BUILDING_COST * pieces.length;
    return this.#isWanted(input);
  }
}
