// Finds the type of a structure from its Rust name, for the calls that have no type in hand.

import type { Description } from '../types/description.js';
import { bitsNamed, eliasFanoNamed, rearCodedNamed, vectorNamed } from './named-types.js';
import type { Accepts } from './on-request.js';
import { recognizeByName } from './versions/recognize-by-name.js';

export { recognizeSignedFunc } from './functions/signed-func.js';
export { recognizeVFilter } from './functions/vfilter.js';
export { recognizeVFunc } from './functions/vfunc.js';
export { recognizeCompIntList } from './lists/comp-int-list.js';
export { recognizeMappedRearCodedList } from './lists/mapped-rear-coded-list.js';
export { recognizePrefixSumIntList } from './lists/prefix-sum-int-list.js';
export { recognizeNested, unsupported } from './nested-names.js';
export { recognizePartialArray } from './partial-array/partial-array.js';

export function recognizeVector(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeByName(vectorNamed, typeName, accepts);
}

export function recognizeRankSelect(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeByName(bitsNamed, typeName, accepts);
}

export function recognizeEliasFano(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeByName(eliasFanoNamed, typeName, accepts);
}

export function recognizeRearCoded(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeByName(rearCodedNamed, typeName, accepts);
}
