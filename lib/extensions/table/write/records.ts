// The builder of rows, and of the structs inside them.

import { Program, canGenerate } from '../../../codec/shape/program.js';
import type { RecordShape, Shape } from '../../../codec/shape/shape.js';
import { type Fields, emptyRecord, setProperty } from '../../../codec/shape/values.js';
import {
  checkRecordCode,
  fieldCode,
  fieldsCode,
  fieldsToWrite,
} from '../../../codec/write/record-fields.js';
import { within } from '../../../support/errors.js';
import { memoize } from '../../../support/memo.js';
import type { ColumnBuilder } from './builder.js';

type RecordAdder = (builders: readonly ColumnBuilder[], value: unknown) => void;

/** Code that adds `v` to the builder `b`. A number that comes back from its typed array needs no other check. */
function addValue(shape: Shape): string {
  if (
    shape.kind !== 'scalar' ||
    shape.type.nonZero ||
    !/^(?:[iu](?:8|16|32)|f\d+)$/.test(shape.type.name)
  )
    return 'b.add(v);';
  return `if (typeof v === 'number' && (n = b.length) < (w = b.words).length && (w[n] = v, w[n] === v)) b.length = n + 1; else b.add(v);`;
}

function generatedAdder(shape: RecordShape): RecordAdder | undefined {
  const program = new Program();
  const keys = shape.members.map(({ key }) => key);
  program.add(
    checkRecordCode(program, shape, 'value'),
    fieldsCode(program, shape, 'value'),
    'let member = 0, v, b, w, n;',
    'try {',
    ...keys.map(
      (_, i) =>
        `member = ${i}; b = builders[${i}]; v = ${fieldCode(program, shape, i)}; ${addValue(shape.members[i]!.shape)}`,
    ),
    `} catch (error) { throw ${program.constant(within)}(error, ${program.constant(keys)}[member]); }`,
  );
  return program.compile('builders, value');
}

const recordAdderOf = memoize((shape: RecordShape): RecordAdder => {
  const generated = canGenerate(shape) && generatedAdder(shape);
  if (generated) return generated;
  return (builders, value) => {
    const fieldAt = fieldsToWrite(shape, value);
    shape.members.forEach(({ key }, i) => {
      try {
        builders[i]!.add(fieldAt(i));
      } catch (error) {
        throw within(error, key);
      }
    });
  };
});

export class RecordsBuilder implements ColumnBuilder {
  readonly #shape: RecordShape;
  readonly #members: readonly ColumnBuilder[];
  readonly #add: RecordAdder;

  constructor(shape: RecordShape, members: readonly ColumnBuilder[]) {
    this.#shape = shape;
    this.#members = members;
    this.#add = recordAdderOf(shape);
  }

  add(value: unknown): void {
    this.#add(this.#members, value);
  }

  take(): Fields {
    const stored = emptyRecord(this.#shape);
    this.#shape.members.forEach(({ key }, i) => setProperty(stored, key, this.#members[i]!.take()));
    return stored;
  }
}
