// The last step of every load: reads the body of a source that is bound to its type.

import { newBuffer } from '#platform';
import { Input } from '../codec/bytes/input.js';
import { MemorySource, type Source } from '../codec/bytes/source.js';
import { VectorIndex } from '../codec/bytes/vector-index.js';
import { isCopy, readRoot, viewInput } from '../codec/read/read-root.js';
import { fullReaderOf } from '../codec/read/read.js';
import type { Shape } from '../codec/shape/shape.js';
import { viewOf } from '../support/bytes.js';
import { EpserdeError, ifPossible, invalidData, withErrorContext } from '../support/errors.js';
import { allocating } from '../support/typed-arrays.js';
import type { Binding } from './bind.js';
import { brokenTrailer, hasMarkAt } from './trailer/broken-trailer.js';
import { findSection } from './trailer/trailer.js';

/** The index in a source's trailer, if there is one. */
export function storedIndex(source: Source, { trailer }: Binding): VectorIndex | null {
  const section = findSection(trailer, 'INDX');
  return section ? new VectorIndex(viewOf(source.slice(section.offset, section.length))) : null;
}

/** An input over the body alone, with the trailer's index. */
export function bodyInput(source: Source, binding: Binding): Input {
  return new Input(source, binding.start, binding.trailer?.bodyEnd, storedIndex(source, binding));
}

/** A value ends where its trailer begins; or at the very end, if what looks like one is its data. */
export function checkEnd({ offset, source }: Input, { trailer, isSelfDescribed }: Binding): void {
  if (trailer === undefined) {
    // The header's name gave the type, and the lost trailer may have said that its numbers are dates.
    if (isSelfDescribed && hasMarkAt(source, offset)) throw brokenTrailer(source, offset);
  } else if (offset !== trailer.bodyEnd && (isSelfDescribed || offset !== source.size)) {
    throw invalidData(`the value ends at byte ${offset}, and the trailer says ${trailer.bodyEnd}`);
  }
}

export function decodeFull(source: Source, binding: Binding): unknown {
  const input = new Input(source, binding.start);
  const value = fullReaderOf(binding.shape)(input);
  checkEnd(input, binding);
  return value;
}

function aligned(source: MemorySource, { viewAlignment }: Shape): MemorySource {
  if (source.byteOffset % viewAlignment === 0) return source;
  const copy = allocating(`a copy of ${source.size} bytes`, () => newBuffer(source.size));
  source.copy(0, new DataView(copy));
  return new MemorySource(copy, 0, source.size);
}

/** `index` is one that was built beforehand, for a source that has none. */
export function decodeEps(
  given: MemorySource,
  binding: Binding,
  file?: string,
  readOnly: boolean = false,
  index?: VectorIndex,
): unknown {
  const { shape, start, trailer, isSelfDescribed } = binding;
  const source = aligned(given, shape);
  const body = { source, shape, start, file, readOnly };
  try {
    const input = viewInput(
      body,
      trailer?.bodyEnd ?? source.size,
      index ?? storedIndex(source, binding),
    );
    const value = readRoot(input);
    checkEnd(input, binding);
    return value;
  } catch (error) {
    if (trailer === undefined || isSelfDescribed || !(error instanceof EpserdeError)) throw error;
    // The source may have no trailer, but data that ends in what looks like one.
    const whole = ifPossible(() => {
      const input = viewInput(body, source.size, null);
      return { value: readRoot(input), end: input.offset };
    });
    if (whole?.end === source.size) return whole.value;
    throw error;
  }
}

/** Gives what `decodeEps` does, which it makes at once; or at its first call, if the whole value must be copied. */
export function prepareEps(...args: Parameters<typeof decodeEps>): () => unknown {
  const [, { shape }, file] = args;
  let made = isCopy(shape, false) ? undefined : { value: decodeEps(...args) };
  return () => (made ??= withErrorContext(() => ({ value: decodeEps(...args) }), file)).value;
}
