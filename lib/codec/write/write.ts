// Builds the writer of each shape, once.

import { within, withoutFirstStep } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { canGenerate } from '../shape/program.js';
import { scalarCodec } from '../shape/scalars.js';
import type { ChoiceShape, ListShape, RecordShape, Shape, TransformShape } from '../shape/shape.js';
import { checkEmpty, choiceOf, memberOf } from '../shape/values.js';
import {
  type RunWriter,
  type Writer,
  generateRecordWriter,
  generateRunWriter,
} from './generate-writer.js';
import { fieldsToWrite } from './record-fields.js';
import { type ListPlan, writeList } from './write-list.js';
import { writeString } from './write-string.js';

export function outOfConversion({ type }: TransformShape, error: unknown): unknown {
  return type.hidesFields ? withoutFirstStep(error) : error;
}

function recordWriter(shape: RecordShape): Writer {
  const generated = canGenerate(shape) && generateRecordWriter(shape, writerOf);
  if (generated) return generated;
  const writers = shape.members.map((member) => writerOf(member.shape));
  return (output, value) => {
    const fields = fieldsToWrite(shape, value);
    shape.members.forEach(({ key, gap }, i) => {
      try {
        if (gap > 0) output.writeZeros(gap);
        writers[i]!(output, memberOf(fields, key));
      } catch (error) {
        throw within(error, key);
      }
    });
    if (shape.tail > 0) output.writeZeros(shape.tail);
  };
}

function choiceWriter(shape: ChoiceShape): Writer {
  const choice = choiceOf(shape);
  const writers: Writer[] = [];
  return (output, value) => {
    const index = choice.select(value);
    const { payload, gap, tail } = shape.alternatives[index]!;
    choice.writeTag(output, index);
    if (gap > 0) output.writeZeros(gap);
    try {
      if (payload !== null) (writers[index] ??= writerOf(payload))(output, choice.payloadOf(value));
    } catch (error) {
      throw choice.withinPayload(error);
    }
    if (tail > 0) output.writeZeros(tail);
  };
}

const runWriterOf: (item: Shape) => RunWriter = memoize((item: Shape): RunWriter => {
  const generated = canGenerate() && generateRunWriter(item, writerOf);
  if (generated) return generated;
  const write = writerOf(item);
  return (output, items, from, to, shift) => {
    let i = from;
    try {
      for (; i < to; i++) write(output, items[i]);
    } catch (error) {
      throw within(error, i + shift);
    }
  };
});

export const listPlanOf: (shape: ListShape) => ListPlan = memoize((shape: ListShape): ListPlan => ({
  shape,
  writeItem: writerOf(shape.item),
  writeRun: runWriterOf(shape.item),
}));

export const writerOf: (shape: Shape) => Writer = memoize((shape: Shape): Writer => {
  switch (shape.kind) {
    case 'scalar': {
      const { put } = scalarCodec(shape.type);
      return (output, value) => put(output.view, output.claim(shape.size), value);
    }
    case 'empty':
      return (_output, value) => checkEmpty(shape, value);
    case 'string':
      return writeString;
    case 'list': {
      const plan = listPlanOf(shape);
      return (output, value) => writeList(output, plan, value);
    }
    case 'record':
      return recordWriter(shape);
    case 'choice':
      return choiceWriter(shape);
    case 'padded': {
      const write = writerOf(shape.inner);
      return (output, value) => {
        output.pad(shape.padUnit);
        write(output, value);
      };
    }
    case 'transform': {
      const write = writerOf(shape.inner);
      const { encode } = shape.type;
      return (output, value) => {
        const encoded = encode(value as never);
        try {
          write(output, encoded);
        } catch (error) {
          throw outOfConversion(shape, error);
        }
      };
    }
  }
});
