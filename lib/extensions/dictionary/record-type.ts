import { makeType } from '../../api/builtin-types.js';
import {
  type AnyType,
  type Eps,
  type Full,
  type Input,
  type Type,
  descriptionOf,
} from '../../api/type.js';
import { defineDictionary } from './index.js';

/** An object that is used as a dictionary. An ε-copy looks its keys up in the file. */
export function record<V extends AnyType>(
  value: V,
): Type<
  { readonly [key: string]: Input<V> },
  { [key: string]: Full<V> },
  { readonly [key: string]: Eps<V> },
  false
> {
  return makeType(() => defineDictionary(descriptionOf(value, "a record's value")));
}
