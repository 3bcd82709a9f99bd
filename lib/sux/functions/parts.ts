import type { BitFieldVec } from '../bits/bit-field-vec.js';
import type { FuseGraph } from './fuse-graph.js';
import type { KeyForm } from './keys.js';

/** What a static function consists of. */
export interface FunctionParts {
  readonly form: KeyForm;
  readonly seed: bigint;
  /** The number of keys. */
  readonly length: number;
  readonly graph: FuseGraph;
  /** A value for each vertex. */
  readonly data: BitFieldVec;
}
