// A full copy of the next value of a reader, whose size nobody gives. The value's bytes are gathered
// first, by a walk over its lengths and tags, and then read as any other bytes are.

import { newBuffer } from '#platform';
import { Input } from '../../codec/bytes/input.js';
import { MemorySource, type Source, type Window } from '../../codec/bytes/source.js';
import { getLength } from '../../codec/shape/scalars.js';
import type { Shape } from '../../codec/shape/shape.js';
import {
  type Skipper,
  eachAlternative,
  eachMember,
  enterList,
  skipperOf,
} from '../../codec/walk/skip.js';
import { type Binding, bind } from '../../format/bind.js';
import { decodeFull } from '../../format/decode.js';
import { findHeader, majorVersionOf } from '../../format/header.js';
import { OpenSource } from '../../format/open.js';
import { brokenTrailer, hasMarkAt } from '../../format/trailer/broken-trailer.js';
import {
  FOOTER_BYTES,
  MARK_BYTES,
  OPENING_MAGIC,
  findFrame,
} from '../../format/trailer/trailer.js';
import { hasBytesAt } from '../../support/bytes.js';
import { failure, isFailure, withErrorContext, within } from '../../support/errors.js';
import { MAX_TYPE_NAME_BYTES } from '../../support/limits.js';
import { memoize } from '../../support/memo.js';
import { MAX_PIECE_BYTES, allocating } from '../../support/typed-arrays.js';
import type { Description } from '../../types/description.js';
import type { ByteReader, LoadOptions } from '../../io/arguments.js';
import { readerOf } from '../../io/read-stream.js';
import { LOAD_OPTIONS, checkOptions } from '../../support/options.js';
import { readDescriptor } from './load.js';

/** Fills what it can of `bytes`, and returns the count, which is 0 at the end. */
type Read = (bytes: Uint8Array) => number;

const FIRST_BYTES = 1024;

/** Where a header's name begins, by major version. Its length is just before it. */
const NAME_OFFSETS = { 1: 37, 2: 85 } as const;

/** The bytes that a reader has given so far. Memory grows as they arrive, never as a length claims. */
class Gathered implements Source {
  size = 0;
  readonly #read: Read;
  #memory = new MemorySource(new ArrayBuffer(FIRST_BYTES), 0, FIRST_BYTES);
  #filled: MemorySource | undefined;

  constructor(read: Read) {
    this.#read = read;
  }

  /** Reads until there are `needed` bytes, and never past `allowed`. It is false if the reader ends first. */
  fill(needed: number, allowed: number = needed): boolean {
    while (this.size < needed) {
      if (this.size === this.#memory.size) this.#grow();
      const room = Math.min(allowed, this.#memory.size, this.size + MAX_PIECE_BYTES) - this.size;
      const count = this.#read(this.#memory.slice(this.size, room));
      if (count === 0) return false;
      this.size += count;
      this.#filled = undefined;
    }
    return true;
  }

  get filled(): MemorySource {
    return (this.#filled ??= new MemorySource(this.#memory.buffer, 0, this.size));
  }

  window(offset: number): Window {
    return this.filled.window(offset);
  }

  slice(offset: number, length: number): Uint8Array {
    return this.filled.slice(offset, length);
  }

  copy(offset: number, target: ArrayBufferView): void {
    this.filled.copy(offset, target);
  }

  #grow(): void {
    const size = 2 * this.size;
    const buffer = allocating(`a buffer of ${size} bytes`, () => newBuffer(size));
    this.copy(0, new DataView(buffer, 0, this.size));
    this.#memory = new MemorySource(buffer, 0, size);
  }
}

/** A cursor that reads more whenever it reaches the end of what has arrived. */
class GatheringInput extends Input {
  declare readonly source: Gathered;
  /** The value is known to reach this offset, so one read may ask for all that is before it. */
  leastEnd = 0;

  override require(count: number): void {
    const end = this.offset + count;
    if (Number.isSafeInteger(end) && this.source.fill(end, Math.max(end, this.leastEnd))) return;
    this.stopAt(this.source.size);
    super.require(count);
  }
}

/** As `skipperOf`, but it tells the input how many bytes the items to come must take. */
const gathererOf: (shape: Shape) => Skipper = memoize((shape: Shape): Skipper => {
  if (shape.size !== null) return skipperOf(shape);
  if (shape.kind === 'record') return eachMember(shape, gathererOf);
  if (shape.kind === 'choice') return eachAlternative(shape, gathererOf);
  if (shape.kind === 'transform') return gathererOf(shape.inner);
  if (shape.kind !== 'list' || shape.item.size !== null) return skipperOf(shape);
  const gather = gathererOf(shape.item);
  return (given) => {
    const input = given as GatheringInput;
    const length = enterList(input, shape);
    for (let i = 0; i < length; i++) {
      input.leastEnd = Math.max(input.leastEnd, input.offset + (length - i) * shape.item.minSize);
      try {
        gather(input);
      } catch (error) {
        throw within(error, i);
      }
    }
  };
});

/** Gathers a header, or enough of something else for `findHeader` to say what is wrong. */
function gatherHeader(source: Gathered): void {
  source.fill(NAME_OFFSETS[1]);
  if (hasBytesAt(source.window(0).bytes, 0, OPENING_MAGIC)) {
    throw failure(
      'INVALID_MAGIC',
      'the reader is at the trailer of the value before; read that value with the option trailer: true',
    );
  }
  try {
    findHeader(source);
  } catch (error) {
    if (!isFailure(error, 'TRUNCATED') || source.size < NAME_OFFSETS[1]) throw error;
    const nameOffset = NAME_OFFSETS[majorVersionOf(source.window(0).bytes) as 1 | 2];
    if (!source.fill(nameOffset)) return;
    const length = getLength(source.window(0).view, nameOffset - 8);
    source.fill(nameOffset + Math.min(length, MAX_TYPE_NAME_BYTES));
  }
}

function bindHeader(source: Source, type: Description, evolve: unknown): Binding {
  const opened = new OpenSource(source, false);
  try {
    return bind(opened, type, evolve);
  } catch (error) {
    // Only the choice between two paddings of format 1 looks at the body, which has not been read.
    if (!isFailure(error, 'INVALID_DATA')) throw error;
    throw failure(
      'VERSION',
      "two releases of epserde give this type the same hashes and different padding, so only the data's size tells where it ends; use readMem or loadFull",
    );
  }
}

/** A trailer does not begin with its size, so this looks for its footer, which begins with `start`. */
function gatherTrailer(source: Gathered, start: number): void {
  if (!source.fill(start + MARK_BYTES) || !hasMarkAt(source, start)) {
    throw failure(
      'TRUNCATED',
      'no trailer follows the value; get the data again, or leave out the option trailer',
    );
  }
  for (let at = start + MARK_BYTES; source.fill(at + 8, at + FOOTER_BYTES); at++) {
    const { view, base } = source.window(at);
    const mayBeFooter = getLength(view, at - base) === start;
    if (mayBeFooter && source.fill(at + FOOTER_BYTES) && findFrame(source)) return;
  }
  throw brokenTrailer(source, start);
}

export function readNext(reader: ByteReader, type: Description, options: LoadOptions): unknown {
  return withErrorContext(() => {
    checkOptions(options, LOAD_OPTIONS);
    const source = new Gathered(readerOf(reader, { readDescriptor }));
    gatherHeader(source);
    const binding = bindHeader(source, type, options.evolve);
    const input = new GatheringInput(source, binding.start, Number.MAX_SAFE_INTEGER);
    input.leastEnd = binding.start + binding.shape.minSize;
    gathererOf(binding.shape)(input);
    if (options.trailer) gatherTrailer(source, input.offset);
    return decodeFull(source.filled, binding);
  });
}
