// Finds the type of a structure from its Rust name, for the calls that have no type in hand.

import type { Description } from '../types/description.js';
import { type Accepts, type Recognizer, joinRecognizers } from './families.js';
import { recognizeSignedFunc } from './functions/signed-func.js';
import { recognizeVFilter } from './functions/vfilter.js';
import { recognizeVFunc } from './functions/vfunc.js';
import { recognizeCompIntList } from './lists/comp-int-list.js';
import { recognizeMappedRearCodedList } from './lists/mapped-rear-coded-list.js';
import { recognizePrefixSumIntList } from './lists/prefix-sum-int-list.js';
import { recognizePartialArray } from './partial-array/partial-array.js';
import { bitsNamed, eliasFanoNamed, rearCodedNamed, vectorNamed } from './named-types.js';
import { recognizeByName } from './versions/recognize-by-name.js';

export { recognizeNested, unsupported } from './nested-names.js';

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

export const recognizeSux: Recognizer = /* @__PURE__ */ joinRecognizers({
  recognizeCompIntList,
  recognizeEliasFano,
  recognizeMappedRearCodedList,
  recognizePartialArray,
  recognizePrefixSumIntList,
  recognizeRankSelect,
  recognizeRearCoded,
  recognizeSignedFunc,
  recognizeVFilter,
  recognizeVFunc,
  recognizeVector,
});
