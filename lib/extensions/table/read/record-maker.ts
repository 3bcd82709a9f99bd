// Makes rows, and the structs inside them, out of their columns.

import { returnRecord } from '../../../codec/read/generate-reader.js';
import { Program, canGenerate } from '../../../codec/shape/program.js';
import type { RecordShape } from '../../../codec/shape/shape.js';
import { emptyRecord, setMember } from '../../../codec/shape/values.js';
import { within } from '../../../support/errors.js';
import { memoize } from '../../../support/memo.js';
import type { ColumnReader } from './column.js';

type Columns = readonly ColumnReader[];

export interface RecordMaker {
  one(columns: Columns, position: number): unknown;
  /** Puts a run of records into `records`, from `at` on. */
  many(columns: Columns, from: number, to: number, records: unknown[], at: number): void;
}

/** `positions` says which of the columns each member of the shape comes from. */
function generatedMaker(shape: RecordShape, positions: readonly number[]): RecordMaker | undefined {
  const values = positions.map((_, i) => `v${i}`);
  const literal = new Program();
  returnRecord(literal, shape);
  const make = literal.compile(values.join());
  const compile = <Result>(
    parameters: string,
    call: string,
    use: (make: string) => string,
  ): Result | undefined => {
    const program = new Program();
    const keys = program.constant(shape.members.map(({ key }) => key));
    program.add(
      `let member = 0, ${values.join()};`,
      'try {',
      ...positions.map((position, i) => `member = ${i}; v${i} = columns[${position}].${call};`),
      `} catch (error) { throw ${program.constant(within)}(error, ${keys}[member]); }`,
      use(program.constant(make)),
    );
    return program.compile<Result>(`columns, ${parameters}`);
  };
  const one = compile<RecordMaker['one']>(
    'position',
    'at(position)',
    (record) => `return ${record}(${values.join()});`,
  );
  const many = compile<RecordMaker['many']>(
    'from, to, records, at',
    'read(from, to)',
    (record) =>
      `for (let i = 0; i < to - from; i++) records[at + i] = ${record}(${values.map((v) => `${v}[i]`).join()});`,
  );
  return one && many && { one, many };
}

function plainMaker(shape: RecordShape, positions: readonly number[]): RecordMaker {
  const gather = <Part>(columns: Columns, get: (column: ColumnReader) => Part): Part[] =>
    positions.map((position, i) => {
      try {
        return get(columns[position]!);
      } catch (error) {
        throw within(error, shape.members[i]!.key);
      }
    });
  const make = (valueOf: (member: number) => unknown): unknown => {
    const record = emptyRecord(shape);
    shape.members.forEach((member, i) => setMember(record, member, valueOf(i)));
    return record;
  };
  return {
    one(columns, position): unknown {
      const values = gather(columns, (column) => column.at(position));
      return make((member) => values[member]);
    },
    many(columns, from, to, records, at): void {
      const runs = gather(columns, (column) => column.read(from, to));
      for (let i = 0; i < to - from; i++) records[at + i] = make((member) => runs[member]![i]);
    },
  };
}

/** Makes records of only the members at `positions`, in that order. */
export function makerOfMembers(whole: RecordShape, positions: readonly number[]): RecordMaker {
  const shape = { ...whole, members: positions.map((position) => whole.members[position]!) };
  return (canGenerate(shape) && generatedMaker(shape, positions)) || plainMaker(shape, positions);
}

export const recordMakerOf: (shape: RecordShape) => RecordMaker = memoize((shape: RecordShape) =>
  makerOfMembers(shape, [...shape.members.keys()]),
);

/** Gives the values of one column in place of records. */
export function makerOfValues(position: number): RecordMaker {
  return {
    one: (columns, at) => columns[position]!.at(at),
    many(columns, from, to, values, at): void {
      const run = columns[position]!.read(from, to);
      for (let i = 0; i < to - from; i++) values[at + i] = run[i];
    },
  };
}
