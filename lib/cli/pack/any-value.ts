// Gives `eps.any` a value whose large containers are read as it reaches them.

import { ObjectOfPairs } from '../../extensions/any/classify.js';
import { Unread } from './piece-reader.js';
import { Properties } from './properties.js';

export function anyValue(value: unknown): unknown {
  if (!(value instanceof Unread)) return value;
  if (value.kind === 'array') return value.items(anyValue);
  const properties = Properties.of(value);
  return new ObjectOfPairs(properties.pairs((at) => anyValue(properties.valueAt(at))));
}
