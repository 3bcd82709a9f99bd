import { checkBufferSize } from '#platform';
import { allocating } from '../../support/typed-arrays.js';

/** Makes an array of `size` bytes. One that the runtime would refuse, or abort at, is a `LIMIT` error. */
export function allocate<Items>(what: string, size: number, make: () => Items): Items {
  return allocating(what, () => {
    checkBufferSize(size);
    return make();
  });
}
