// Builds the readers of each shape, once for full copies and once for ε-copies.

import { within } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import type { Input } from '../bytes/input.js';
import { canGenerate } from '../shape/program.js';
import { getterOf } from '../shape/scalars.js';
import type { ChoiceShape, Mode, RecordShape, Shape, TransformShape } from '../shape/shape.js';
import { choiceOf, recordOf } from '../shape/values.js';
import { skipperOf } from '../walk/skip.js';
import {
  type Reader,
  type ReaderOf,
  type RunReader,
  generateRecordReader,
  generateRunReader,
} from './generate-reader.js';
import { epsListReader, fullListReader } from './read-list.js';
import { readString } from './read-string.js';

function recordReader(shape: RecordShape, readerOf: ReaderOf): Reader {
  const generated = canGenerate(shape) && generateRecordReader(shape, readerOf);
  if (generated) return generated;
  const readers = shape.members.map((member) =>
    (member.isSkipped ? skipperOf : readerOf)(member.shape),
  );
  return (input) => {
    const values = shape.members.map((member, i) => {
      try {
        input.skip(member.gap);
        return readers[i]!(input);
      } catch (error) {
        throw within(error, member.key);
      }
    });
    input.skip(shape.tail);
    return recordOf(shape, values);
  };
}

function choiceReader(shape: ChoiceShape, readerOf: ReaderOf): Reader {
  const choice = choiceOf(shape);
  const readers: Reader[] = [];
  return (input) => {
    const index = choice.readTag(input);
    const alternative = shape.alternatives[index]!;
    const { payload, gap, tail } = alternative;
    let value: unknown;
    if (gap > 0) input.skip(gap);
    try {
      if (payload !== null) value = (readers[index] ??= readerOf(payload))(input);
    } catch (error) {
      throw choice.withinPayload(error);
    }
    if (tail > 0) input.skip(tail);
    return choice.build(alternative, value);
  };
}

/** The length that comes next, or 0 if it is too large to be true, which reading will report. */
export function peekLength(input: Input): number {
  const length = input.readLength();
  input.pos -= 8;
  return length <= input.source.size - input.offset ? length : 0;
}

function transformReader({ type, inner }: TransformShape, mode: Mode, readerOf: ReaderOf): Reader {
  const read = readerOf(inner);
  const { decode, checkLength } = type;
  if (mode === 'eps') {
    const view = type.view ?? ((stored: never): unknown => decode(stored));
    return (input) => input.keepingPlace(view, read(input));
  }
  return (input) => {
    checkLength?.(peekLength(input));
    return decode(read(input) as never);
  };
}

/** Makes the reader of one shape from the readers of its parts. */
export function buildReader(shape: Shape, mode: Mode, readerOf: ReaderOf): Reader {
  switch (shape.kind) {
    case 'scalar': {
      const get = getterOf(shape.type);
      return (input) => {
        const at = input.claim(shape.size);
        return get(input.view, at);
      };
    }
    case 'empty':
      return () => shape.value ?? null;
    case 'string':
      return readString;
    case 'list':
      return mode === 'full'
        ? fullListReader(shape, runReaderOf(shape.item))
        : epsListReader(shape, epsReaderOf);
    case 'record':
      return recordReader(shape, readerOf);
    case 'choice':
      return choiceReader(shape, readerOf);
    case 'padded': {
      const read = readerOf(shape.inner);
      return (input) => {
        input.pad(shape.padUnit);
        return read(input);
      };
    }
    case 'transform':
      return transformReader(shape, mode, readerOf);
  }
}

export const fullReaderOf: ReaderOf = memoize((shape: Shape): Reader =>
  buildReader(shape, 'full', fullReaderOf),
);

export const epsReaderOf: ReaderOf = memoize((shape: Shape): Reader =>
  buildReader(shape, 'eps', epsReaderOf),
);

/** Reads full copies of a run of items. */
export const runReaderOf: (item: Shape) => RunReader = memoize((item: Shape): RunReader => {
  const generated = canGenerate() && generateRunReader(item, fullReaderOf);
  if (generated) return generated;
  const read = fullReaderOf(item);
  return (input, items, from, to) => {
    let i = from;
    try {
      for (; i < to; i++) items[i] = read(input);
    } catch (error) {
      throw within(error, i);
    }
  };
});
