// From a source and a type to a value: checks the header, and uses the trailer where there is one.

import { Input } from '../codec/bytes/input.js';
import { MemorySource, type Source } from '../codec/bytes/source.js';
import { VectorIndex } from '../codec/bytes/vector-index.js';
import { openValue } from '../codec/read/read-root.js';
import { StepReader } from '../codec/read/read-steps.js';
import { fullReaderOf } from '../codec/read/read.js';
import type { Shape } from '../codec/shape/shape.js';
import { StepIndexer } from '../codec/walk/build-index.js';
import { viewOf } from '../support/bytes.js';
import { EpserdeError, failure, invalidData } from '../support/errors.js';
import { checkOption } from '../support/options.js';
import type { Steps } from '../support/steps.js';
import { allocating } from '../support/typed-arrays.js';
import type { Description } from '../types/description.js';
import { mismatch } from './explain/mismatch.js';
import { type Header, claimsFormat1, parseHeader } from './header.js';
import { candidateShapes, storedFormOf } from './stored-form.js';
import { brokenTrailer, hasMarkAt } from './trailer/broken-trailer.js';
import { type Trailer, findSection, findTrailer } from './trailer/trailer.js';
import { choosePadding } from './v1/padding.js';

/** Where a source's value is, and how it is laid out. */
export interface Contents {
  readonly shape: Shape;
  readonly start: number;
  readonly trailer: Trailer | undefined;
  /** The source gave its own type, so what its values look like depends on its trailer. */
  readonly isSelfDescribed: boolean;
}

/** What stands before and after a source's value. */
export interface Ends {
  readonly header: Header;
  readonly trailer: Trailer | undefined;
}

/** A type, or a way to find it in the source, whose ends may be known already. */
export type TypeFinder = Description | ((source: Source, ends?: Ends) => Description);

/** The same, perhaps with the caller's word on whether there is a trailer. */
export type TypeChoice = TypeFinder | { readonly finder: TypeFinder; readonly trailer: unknown };

/** What every loader takes. */
export interface LoadOptions {
  /**
   * `true` refuses a file that has no trailer, as a half-written one has none. `false` ignores any, so
   * that the file's last bytes cannot pass for one. By default, one is used if it is there.
   */
  trailer?: boolean | undefined;
}

/** The loader checks the options, and `findContents` the one that is taken from them here. */
export function withOptions(finder: TypeFinder, options: LoadOptions | undefined): TypeChoice {
  const trailer = options?.trailer;
  return trailer === undefined ? finder : { finder, trailer };
}

function beginsWith(source: Source, header: Uint8Array): boolean {
  if (source.size < header.length) return false;
  const { bytes } = source.window(0);
  for (let i = 0; i < header.length; i++) if (bytes[i] !== header[i]) return false;
  return true;
}

export function findEnds(source: Source): Ends {
  const header = parseHeader(source);
  return { header, trailer: findTrailer(source, header.byteLength) };
}

/** `wanted` is the option `trailer`. */
function trailerAfter(
  source: Source,
  start: number,
  wanted: boolean | undefined,
): Trailer | undefined {
  const trailer = wanted === false ? undefined : findTrailer(source, start);
  if (trailer !== undefined || wanted !== true) return trailer;
  throw failure(
    'TRUNCATED',
    'the data has no trailer, so it is incomplete or was written without one; get it again, or leave out the option trailer',
  );
}

function contentsOf(source: Source, finder: TypeFinder, wanted: boolean | undefined): Contents {
  const isTyped = typeof finder !== 'function';
  const usual = isTyped && !claimsFormat1(source) ? storedFormOf(finder, undefined) : undefined;
  if (usual !== undefined && beginsWith(source, usual.header)) {
    const start = usual.header.length;
    const trailer = trailerAfter(source, start, wanted);
    return { shape: usual.shape, start, trailer, isSelfDescribed: false };
  }
  const header = parseHeader(source);
  const trailer = trailerAfter(source, header.byteLength, wanted);
  const type = isTyped ? finder : finder(source, { header, trailer });
  const shapes = candidateShapes(type, header);
  if (typeof shapes === 'string') throw mismatch(shapes, source, header, trailer, type);
  const start = header.byteLength;
  const shape =
    shapes.length === 1 ? shapes[0]! : choosePadding(shapes, source, start, trailer?.bodyEnd);
  return { shape, start, trailer, isSelfDescribed: wanted !== false && !isTyped };
}

export function findContents(source: Source, choice: TypeChoice): Contents {
  if (!('finder' in choice)) return contentsOf(source, choice, undefined);
  checkOption('trailer', choice.trailer, 'boolean');
  return contentsOf(source, choice.finder, choice.trailer as boolean | undefined);
}

/** An input over the body alone, with the trailer's index. */
export function bodyInput(source: Source, { start, trailer }: Contents): Input {
  const section = findSection(trailer, 'INDX');
  const index = section && new VectorIndex(viewOf(source.slice(section.offset, section.length)));
  const input = new Input(source, start, trailer?.bodyEnd);
  input.index = index ?? null;
  return input;
}

/** A value ends where its trailer begins; or at the very end, if what looks like one is its data. */
export function checkEnd({ offset, source }: Input, { trailer, isSelfDescribed }: Contents): void {
  if (trailer === undefined) {
    // The header's name gave the type, and the lost trailer may have said that its numbers are dates.
    if (isSelfDescribed && hasMarkAt(source, offset)) throw brokenTrailer(source, offset);
  } else if (offset !== trailer.bodyEnd && (isSelfDescribed || offset !== source.size)) {
    throw invalidData(`the value ends at byte ${offset}, and the trailer says ${trailer.bodyEnd}`);
  }
}

export function decodeFull(source: Source, choice: TypeChoice): unknown {
  const contents = findContents(source, choice);
  const input = new Input(source, contents.start);
  const value = fullReaderOf(contents.shape)(input);
  checkEnd(input, contents);
  return value;
}

export function* decodeFullInSteps(
  source: Source,
  contents: Contents,
  onStart: (input: Input) => void,
): Steps<unknown> {
  const input = new Input(source, contents.start);
  onStart(input);
  const value = yield* new StepReader(input).read(contents.shape);
  checkEnd(input, contents);
  return value;
}

function aligned(source: MemorySource, { viewAlignment }: Shape): MemorySource {
  if (source.byteOffset % viewAlignment === 0) return source;
  const copy = allocating(`a copy of ${source.size} bytes`, () => new ArrayBuffer(source.size));
  source.copy(0, new DataView(copy));
  return new MemorySource(copy, 0, source.size);
}

/** The value of a source that has no trailer, though its data ends in what looks like one. */
function openWithoutTrailer(
  source: Source,
  { shape, start }: Contents,
  file: string | undefined,
  firstError: EpserdeError,
): unknown {
  const input = new Input(source, start);
  try {
    const value = openValue(input, shape, file);
    if (input.offset === source.size) return value;
  } catch (error) {
    if (!(error instanceof EpserdeError)) throw error;
  }
  throw firstError;
}

/** Builds the index that `decodeEps` would otherwise build in one go. */
export function* indexInSteps(
  source: Source,
  { shape, start, trailer }: Contents,
): Steps<VectorIndex | undefined> {
  if (findSection(trailer, 'INDX') !== undefined) return undefined;
  return yield* new StepIndexer(new Input(source, start)).build(shape);
}

export function decodeEps(
  given: MemorySource,
  contents: Contents,
  file: string | undefined,
  index?: VectorIndex,
): unknown {
  const source = aligned(given, contents.shape);
  try {
    const input = bodyInput(source, contents);
    input.index ??= index ?? null;
    const value = openValue(input, contents.shape, file);
    checkEnd(input, contents);
    return value;
  } catch (error) {
    if (
      contents.trailer === undefined ||
      contents.isSelfDescribed ||
      !(error instanceof EpserdeError)
    )
      throw error;
    return openWithoutTrailer(source, contents, file, error);
  }
}
