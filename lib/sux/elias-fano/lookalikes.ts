// The Elias–Fano types that are easily confused. When a file has another type than the expected one,
// these are tried, so that the error can name it.

import { ifPossible } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import { GENERATIONS } from '../versions/generations.js';
import type { VersionedType } from '../versions/versioned-type.js';
import { type EliasFanoForm, type Selected, aliasForm } from './struct.js';

const SELECTIONS: readonly Selected[] = [[], ['ones'], ['zeros'], ['ones', 'zeros']];

/** Each version's plain list, `EfSeq`, `EfDict` and `EfSeqDict`, with either usual word. */
export function* commonListTypes(
  define: (form: EliasFanoForm) => VersionedType,
): Generator<Description> {
  for (const generation of GENERATIONS) {
    for (const selected of SELECTIONS) {
      for (const word of ['usize', 'u64'] as const) {
        for (const unaligned of [false, true]) {
          const made = ifPossible(() =>
            define(aliasForm(generation, selected, { word, unaligned })),
          );
          if (made !== undefined) yield made.type.description;
        }
      }
    }
  }
}
