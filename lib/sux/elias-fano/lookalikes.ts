// The types of lists that are taken for one another. An error tries them, to name the one in a file.

import { ifPossible } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import { bitFieldVecType } from '../bits/bit-field-vec.js';
import { selectorType } from '../rank-select/selector-type.js';
import { SELECTOR_KINDS } from '../rank-select/selectors.js';
import { GENERATIONS } from '../versions/generations.js';
import type { VersionedType } from '../versions/versioned-type.js';
import { type EliasFanoForm, plainHighBits } from './struct.js';

/** Each version's plain list, `EfSeq`, `EfDict` and `EfSeqDict`, with either usual word. */
export function* commonListTypes(
  define: (form: EliasFanoForm) => VersionedType,
): Generator<Description> {
  const { SelectAdaptConst: ones, SelectZeroAdaptConst: zeros } = SELECTOR_KINDS;
  for (const generation of GENERATIONS) {
    for (const kinds of [[], [ones], [zeros], [ones, zeros]]) {
      for (const word of ['usize', 'u64'] as const) {
        for (const unaligned of [false, true]) {
          const made = ifPossible(() =>
            define({
              word,
              highBits: kinds.reduce(
                (inner, kind) => selectorType(kind, inner, {}),
                plainHighBits(generation),
              ),
              lowBits: bitFieldVecType(generation, { word, boxed: true, unaligned }),
            }),
          );
          if (made !== undefined) yield made.type.description;
        }
      }
    }
  }
}
