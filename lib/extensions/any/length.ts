import { Decoder } from './decoder.js';
import { isLeafTag, isListTag, isObjectTag, payloadOf } from './nodes.js';

import * as format from './format.js';

/** The number of items, keys or entries of a stored array, object, Map or Set. It reads none of them. */
export function lengthOfAny({ buffer, byteOffset, byteLength }: DataView): number | undefined {
  return lengthOfRoot(new Decoder(new BigUint64Array(buffer, byteOffset, byteLength / 8), {}));
}

export function lengthOfRoot(decoder: Decoder): number | undefined {
  const { start, width } = decoder.root;
  const word = decoder.word(start, width);
  if (word === format.EMPTY_ARRAY || word === format.EMPTY_OBJECT) return 0;
  if ((word & 3) !== format.POINTER) return undefined;
  const end = start - payloadOf(word);
  const tag = decoder.tagAt(end, 0);
  if (isLeafTag(tag)) return undefined;
  if (isListTag(tag)) return decoder.list(end, 0).count;
  if (isObjectTag(tag)) return decoder.keyListAt(end, 0).keys.length;
  return decoder.hashed(tag, end, 0).size;
}
