// Makes the ε-copy of a whole body: its fields down to the lists, which are views.

import { within } from '../../support/errors.js';
import { FOOTPRINT, hiddenFootprints, spanIn } from '../../support/footprint.js';
import { memoize } from '../../support/memo.js';
import { type Body, Input } from '../bytes/input.js';
import type { VectorIndex } from '../bytes/vector-index.js';
import type { Member, RecordShape, Shape } from '../shape/shape.js';
import { type Fields, emptyRecord, orderOf, setMember } from '../shape/values.js';
import { buildIndex } from '../walk/build-index.js';
import { lazyError } from '../walk/locate.js';
import { skipperOf } from '../walk/skip.js';
import type { Reader, ReaderOf } from './generate-reader.js';
import { buildReader, epsReaderOf } from './read.js';

/** A field with this much to decode or copy is read when it is first used, so that opening stays quick. */
const LONG_FIELD_BYTES = 2 ** 16;

/** No vector in fewer bytes gets an entry in an index. */
const MIN_INDEXED_BYTES = 4096;

/** Whether a value's ε-copy has to copy its data: widened numbers do, and strings if `countsText`. */
export function isCopy(shape: Shape, countsText: boolean): boolean {
  if (shape.kind === 'transform' && shape.isCopied) return true;
  if (shape.kind === 'transform' || shape.kind === 'padded') return isCopy(shape.inner, countsText);
  if (shape.kind !== 'choice') return countsText && shape.kind === 'string';
  return shape.alternatives.some(({ payload }) => payload !== null && isCopy(payload, countsText));
}

/** Gives a record one of its properties. */
type Setter = (record: Fields) => void;

function deferMember(
  record: Fields,
  { key, shape }: Member,
  input: Input,
  start: number,
  end: number,
): void {
  const settle = (value: unknown): unknown => {
    Reflect.defineProperty(record, key, { value, writable: true });
    return value;
  };
  const get = (): unknown => {
    try {
      return settle(epsReaderOf(shape)(input.restartAt(start)));
    } catch (error) {
      throw lazyError(error, input, shape, start);
    }
  };
  const span = spanIn(input.body!.source, start, end);
  hiddenFootprints.set(get, {
    [FOOTPRINT]: () => ({ kind: shape.isLong ? 'unread numbers' : 'unread string', span }),
  });
  Object.defineProperty(record, key, { get, set: settle, enumerable: true, configurable: true });
}

function openMember(member: Member, input: Input): Setter | undefined {
  input.skip(member.gap);
  if (member.isSkipped) return void skipperOf(member.shape)(input);
  if (isCopy(member.shape, true)) {
    const { offset: start, emptyValues } = input;
    skipperOf(member.shape)(input);
    const end = input.offset;
    if (end - start >= LONG_FIELD_BYTES)
      return (record) => deferMember(record, member, input, start, end);
    input.seek(start);
    input.emptyValues = emptyValues;
  }
  const value = openerOf(member.shape)(input);
  return (record) => setMember(record, member, value);
}

function recordOpener(shape: RecordShape): Reader {
  return (input) => {
    const setters = shape.members.map((member) => {
      try {
        return openMember(member, input);
      } catch (error) {
        throw within(error, member.key);
      }
    });
    input.skip(shape.tail);
    const record = emptyRecord(shape);
    for (const i of orderOf(shape)) setters[i]!(record);
    return record;
  };
}

/** Reads the parts of a value that are outside every list. */
const openerOf: ReaderOf = memoize((shape: Shape): Reader => {
  if (shape.kind === 'list' || shape.size !== null) return epsReaderOf(shape);
  return shape.kind === 'record' ? recordOpener(shape) : buildReader(shape, 'eps', openerOf);
});

/** The cursor that the views of a body share. Where the body has no index and needs one, it is built. */
export function viewInput(body: Body, end: number, index: VectorIndex | null): Input {
  const { source, shape, start } = body;
  const buildsIndex = index === null && shape.height > 0 && end - start >= MIN_INDEXED_BYTES;
  return new Input(
    source,
    start,
    end,
    buildsIndex ? buildIndex(new Input(source, start, end), shape) : index,
    body,
  );
}

/** Reads the ε-copy of the body that an input is at the start of. */
export function readRoot(input: Input): unknown {
  const { shape } = input.body!;
  const isSmall = input.size - input.offset < MIN_INDEXED_BYTES;
  return (isSmall ? epsReaderOf(shape) : openerOf(shape))(input);
}
