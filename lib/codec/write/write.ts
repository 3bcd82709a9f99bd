// Builds the writer of each shape, once.

import { within, withoutFirstStep } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import type { Output } from '../bytes/output.js';
import { canGenerate } from '../shape/program.js';
import { putterOf } from './put-scalar.js';
import type { ChoiceShape, ListShape, RecordShape, Shape, TransformShape } from '../shape/shape.js';
import { checkEmpty } from '../shape/values.js';
import { choiceEncoderOf } from './choice-encoder.js';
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

export function encodeAt({ type }: TransformShape, value: unknown, output: Output): unknown {
  const { encode, role } = type;
  // A user's function may have a second parameter that means something else.
  return role === undefined ? encode(value as never) : encode(value as never, output.offset);
}

/** Straight-line code for more optional fields is so long that V8 is slow to optimize it. */
const MAX_GENERATED_OPTIONALS = 32;

function recordWriter(shape: RecordShape): Writer {
  const { members } = shape;
  const isOptional = members.map(({ shape: s }) => s.kind === 'choice' && s.form === 'optional');
  const isSparse = isOptional.filter(Boolean).length > MAX_GENERATED_OPTIONALS;
  const generated = !isSparse && canGenerate(shape) && generateRecordWriter(shape, writerOf);
  if (generated) return generated;
  const writers = members.map((member) => writerOf(member.shape));
  return (output, value) => {
    const fieldAt = fieldsToWrite(shape, value);
    let i = 0;
    try {
      for (; i < members.length; i++) {
        const { gap } = members[i]!;
        const field = fieldAt(i);
        if (gap > 0) output.writeZeros(gap);
        if (field === undefined && isOptional[i]) output.bytes[output.claim(1)] = 0;
        else writers[i]!(output, field);
      }
    } catch (error) {
      throw within(error, members[i]!.key);
    }
    if (shape.tail > 0) output.writeZeros(shape.tail);
  };
}

function choiceWriter(shape: ChoiceShape): Writer {
  const choice = choiceEncoderOf(shape);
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
      const put = putterOf(shape.type);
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
      return (output, value) => {
        const encoded = encodeAt(shape, value, output);
        try {
          write(output, encoded);
        } catch (error) {
          throw outOfConversion(shape, error);
        }
      };
    }
  }
});
