// Makes the ε-copy of a whole body.

import { within } from '../../support/errors.js';
import { FOOTPRINT, hiddenFootprints, spanIn } from '../../support/footprint.js';
import { memoize } from '../../support/memo.js';
import { EmptyValueBudget } from '../shape/empty-values.js';
import type { Reader, ReaderOf } from './generate-reader.js';
import { IndexBuilder } from '../bytes/index-builder.js';
import type { Input } from '../bytes/input.js';
import { lazyError } from '../walk/locate.js';
import { buildReader, epsReaderOf } from './read.js';
import type { Member, RecordShape, Shape } from '../shape/shape.js';
import { skipperOf } from '../walk/skip.js';
import type { MemorySource } from '../bytes/source.js';
import { type Fields, emptyRecord, setMember } from '../shape/values.js';
import type { VectorIndex } from '../bytes/vector-index.js';

/** A field with this much text is decoded when it is first used, so that opening stays quick. */
const LONG_TEXT_BYTES = 2 ** 16;

/** No vector in fewer bytes gets an entry in an index. */
const MIN_INDEXED_BYTES = 4096;

function isText(shape: Shape): boolean {
  if (shape.kind === 'transform') return isText(shape.inner);
  if (shape.kind !== 'choice') return shape.kind === 'string';
  return shape.alternatives.some(({ payload }) => payload !== null && isText(payload));
}

function deferMember(record: Fields, { key, shape }: Member, input: Input, start: number): void {
  const settle = (value: unknown): unknown => {
    Reflect.defineProperty(record, key, { value, writable: true });
    return value;
  };
  const get = (): unknown => {
    try {
      input.seek(start);
      return settle(epsReaderOf(shape)(input));
    } catch (error) {
      throw lazyError(error, input, shape, start);
    }
  };
  const span = spanIn(input.source as MemorySource, start, input.offset);
  hiddenFootprints.set(get, { [FOOTPRINT]: () => ({ kind: 'unread string', span }) });
  Object.defineProperty(record, key, { get, set: settle, enumerable: true, configurable: true });
}

function openMember(record: Fields, member: Member, input: Input): void {
  input.skip(member.gap);
  if (isText(member.shape)) {
    const { offset: start, emptyValues } = input;
    skipperOf(member.shape)(input);
    if (input.offset - start >= LONG_TEXT_BYTES) return deferMember(record, member, input, start);
    input.seek(start);
    input.emptyValues = emptyValues;
  }
  setMember(record, member, openerOf(member.shape)(input));
}

function recordOpener(shape: RecordShape): Reader {
  return (input) => {
    const record = emptyRecord(shape);
    for (const member of shape.members) {
      try {
        openMember(record, member, input);
      } catch (error) {
        throw within(error, member.key);
      }
    }
    input.skip(shape.tail);
    return record;
  };
}

/** Reads the parts of a value that are outside every list. */
const openerOf: ReaderOf = memoize((shape: Shape): Reader => {
  if (shape.kind === 'list' || shape.size !== null) return epsReaderOf(shape);
  return shape.kind === 'record' ? recordOpener(shape) : buildReader(shape, 'eps', openerOf);
});

/** One pass over the lengths of the value at `input` gives the index that a trailer would hold. */
function buildIndex(input: Input, shape: Shape): VectorIndex {
  const start = input.offset;
  const builder = (input.indexBuilder = new IndexBuilder());
  skipperOf(shape)(input);
  input.indexBuilder = null;
  input.emptyValues = 0;
  input.seek(start);
  return builder.toIndex();
}

/** Readies an input, whose source is in memory, for reading ε-copies of the parts of its value. */
export function prepareInput(input: Input, shape: Shape, file: string | undefined): void {
  const start = input.offset;
  input.body = { shape, start, file };
  input.sequential = false;
  if (shape.height > 0 && input.size - start >= MIN_INDEXED_BYTES)
    input.index ??= buildIndex(input, shape);
  input.ledger = new EmptyValueBudget(input.size);
}

/** Reads the ε-copy at `input`, whose source is in memory. */
export function openValue(input: Input, shape: Shape, file: string | undefined): unknown {
  prepareInput(input, shape, file);
  const isSmall = input.size - input.offset < MIN_INDEXED_BYTES;
  return (isSmall ? epsReaderOf(shape) : openerOf(shape))(input);
}
