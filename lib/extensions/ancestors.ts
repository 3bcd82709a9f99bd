// Notices a cycle in a value that is walked with a stack of its own.

import { type PathStep, within } from '../support/errors.js';
import { kindOfObject } from './kinds.js';

/** Containers nearer the root are searched in order, and deeper ones through a set. */
const SHALLOW = 24;

/** An error shows no more of the path into a deep value than this. */
export const MAX_PATH_STEPS = 100;

function stepsBetween(parent: object, child: unknown): PathStep[] {
  const kind = kindOfObject(parent);
  if (kind === 'object')
    return Object.keys(parent)
      .filter((key) => Reflect.get(parent, key) === child)
      .slice(0, 1);
  const parts = [...(parent as Iterable<unknown>)];
  const at = (kind === 'map' ? parts.flat() : parts).indexOf(child);
  if (at < 0) return [];
  return kind === 'map' ? ['entries', at >> 1, at % 2 === 0 ? 'key' : 'value'] : [at];
}

/** The containers that the walk is inside, outermost first. */
export class Ancestors {
  readonly #all: object[] = [];
  #deep: Set<object> | undefined;

  /** Returns false, and changes nothing, if the walk is already inside the container. */
  enter(container: object): boolean {
    const all = this.#all;
    for (let i = Math.min(all.length, SHALLOW) - 1; i >= 0; i--)
      if (all[i] === container) return false;
    if (all.length >= SHALLOW) {
      if (this.#deep?.has(container)) return false;
      (this.#deep ??= new Set()).add(container);
    }
    all.push(container);
    return true;
  }

  leave(): void {
    const container = this.#all.pop()!;
    if (this.#all.length >= SHALLOW) this.#deep!.delete(container);
  }

  /** Gives an error the path to a part of the innermost container. */
  locate(error: Error, part: unknown): Error {
    const all = this.#all;
    return all
      .slice(0, MAX_PATH_STEPS)
      .flatMap((parent, i) => stepsBetween(parent, all[i + 1] ?? part))
      .reduceRight(within, error);
  }
}
