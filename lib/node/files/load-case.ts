// The loaders that give a MemCase. The usual `mmap` needs nothing of load.ts, which is loaded late.

import type { TypeFinder } from '../../format/bind.js';
import type { LoadOptions, MapOptions, Path } from '../../io/arguments.js';
import type { MemCase } from '../../io/mem-case.js';
import { LOAD_OPTIONS, OPTIONS, checkOptions } from '../../support/options.js';
import { HEAD_BYTES, mappedCase } from '../mapping/mapped-source.js';
import { mapPath } from '../mapping/mapping.js';
import { type CaseLoader, loadCaseFromFile } from './load.js';
import { withPath } from './path.js';

/** An ε-copy over the mapped file, or over a copy of it in an anonymous mapping or on the heap. */
export function loadCase(
  call: CaseLoader,
  path: Path,
  finder: TypeFinder,
  options: MapOptions & LoadOptions,
): MemCase<unknown> {
  return withPath(
    path,
    (given, file) => {
      checkOptions(options, call === 'loadMem' ? LOAD_OPTIONS : OPTIONS.map);
      if (call === 'mmap' && typeof given === 'string') {
        const head = Buffer.allocUnsafe(HEAD_BYTES);
        const buffer = mapPath(given, head, options);
        if (buffer !== undefined) return mappedCase(buffer, head, finder, options, file);
      }
      return loadCaseFromFile(call, given, finder, options, file);
    },
    'deserializeEps',
  );
}
