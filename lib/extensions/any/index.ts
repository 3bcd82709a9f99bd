// `eps.any`: any value, in an encoding that is made for lazy reading. Its writer, its verifier and its
// lazy Maps are loaded only when they are needed.

import { FOOTPRINT, hiddenFootprints, spanIn } from '../../support/footprint.js';
import { defineScalar, defineVec } from '../../types/define.js';
import { defineStruct } from '../../types/derive.js';
import type { Description, Transform } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { completed, defineReadable } from '../halves.js';
import { lazyCollection, makeReadOnly } from '../lazy-collection.js';
import { Document, FOR_LOOK_UP, type LazyMaker, fullDecoder } from './document.js';
import { evolveAny } from './evolve.js';
import { Entries } from './items.js';
import { lazyArray, lazyDictionary, lazyListedObject } from './lazy-container.js';
import { lengthOfAny } from './length.js';
import { isListTag, isObjectTag } from './nodes.js';
import { verifyWords } from './verify.js';
import { encodeAny, valuesInside } from './write.js';

import * as format from './format.js';

interface Stored {
  readonly words: BigUint64Array;
}

const makeLazy: LazyMaker = (document, tag, end, floor, depth) => {
  if (isObjectTag(tag)) return lazyListedObject(document, end, floor, depth);
  if (isListTag(tag)) return lazyArray(document, end, floor, depth);
  const entries = new Entries(document, document.decoder.hashed(tag, end, floor), depth);
  if (tag === format.DICTIONARY) return lazyDictionary(document, entries, end, floor);
  return lazyCollection(document, tag === format.MAP, entries);
};

function viewAny({ words }: Stored, file: string | undefined, readOnly: boolean): unknown {
  const document = new Document(words, file, makeLazy, readOnly ? makeReadOnly : undefined);
  const value = document.item(document.decoder.root, 0, 0, FOR_LOOK_UP);
  if (typeof value === 'object' && value !== null) {
    const span = spanIn(words, 0, words.byteLength);
    hiddenFootprints.set(value, { [FOOTPRINT]: () => ({ span }) });
  }
  return value;
}

function copyAny({ words }: Stored): unknown {
  const decoder = fullDecoder(words);
  return decoder.item(decoder.root, 0, 0);
}

const READABLE: Transform = defineReadable(
  defineStruct(`${OWN_CRATE}::Any`, {
    fields: [{ key: 'words', type: defineVec(defineScalar('u64')) }],
    positional: false,
  }),
  { role: 'any', decode: copyAny, view: viewAny },
);

export function readableAny(): Description {
  return READABLE;
}

let whole: Description | undefined;

export function defineAny(): Description {
  return (whole ??= completed(READABLE, {
    encode: encodeAny,
    verify: ({ words }: Stored) => verifyWords(words),
    nested: valuesInside,
    evolve: (stored) => evolveAny(stored, defineAny()),
    label: 'Any',
    hidesFields: true,
    encodedLength: (_size, _firstBytes, mapped) => mapped && lengthOfAny(mapped),
    typeScript: () => 'unknown',
    definedBy: { name: 'any' },
  }));
}
