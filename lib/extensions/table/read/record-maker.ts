// Makes rows, and the structs inside them, out of their columns.

import { returnRecord } from '../../../codec/read/generate-reader.js';
import { Program, canGenerate } from '../../../codec/shape/program.js';
import type { RecordShape } from '../../../codec/shape/shape.js';
import { emptyRecord, setMember } from '../../../codec/shape/values.js';
import { within } from '../../../support/errors.js';
import { memoize } from '../../../support/memo.js';
import type { ColumnReader } from './column.js';

type Columns = readonly ColumnReader[];

/** A run of values of each member. */
export type Runs = readonly ArrayLike<unknown>[];

export interface RecordMaker {
  one(columns: Columns, position: number): unknown;
  read(columns: Columns, from: number, to: number): Runs;
  /** The record of the values at a position of the runs. */
  make(runs: Runs, position: number): unknown;
  /** Puts the first `count` records into `records`, from `at` on. */
  fill(runs: Runs, count: number, records: unknown[], at: number): void;
}

/** Gives what `get` does for each member's column. `positions` says which column that is. */
function gather<Part>(
  { members }: RecordShape,
  positions: readonly number[],
  columns: Columns,
  get: (column: ColumnReader) => Part,
): Part[] {
  return positions.map((position, i) => {
    try {
      return get(columns[position]!);
    } catch (error) {
      throw within(error, members[i]!.key);
    }
  });
}

type Making = Omit<RecordMaker, 'read'>;

function generatedMaking(shape: RecordShape, positions: readonly number[]): Making | undefined {
  const each = (code: (member: number) => string): string =>
    positions.map((_, i) => code(i)).join();
  const literal = new Program();
  returnRecord(literal, shape);
  const record = literal.compile(each((i) => `v${i}`));
  const compile = <Result>(
    parameters: string,
    body: (call: string, program: Program) => string,
  ): Result | undefined => {
    const program = new Program();
    program.add(body(program.constant(record), program));
    return program.compile<Result>(parameters);
  };
  const one = compile<Making['one']>('columns, at', (call, program) => {
    const keys = program.constant(shape.members.map(({ key }) => key));
    return `let member;
      ${each((i) => `columns[${positions[i]}].prefetch?.(at)`)};
      try { return ${call}(${each((i) => `(member = ${i}, columns[${positions[i]}].at(at))`)}); }
      catch (error) { throw ${program.constant(within)}(error, ${keys}[member]); }`;
  });
  const make = compile<Making['make']>(
    'runs, i',
    (call) => `return ${call}(${each((i) => `runs[${i}][i]`)});`,
  );
  const fill = compile<Making['fill']>(
    'runs, count, records, at',
    (call) => `const ${each((i) => `v${i} = runs[${i}]`)};
      for (let i = 0; i < count; i++) records[at + i] = ${call}(${each((i) => `v${i}[i]`)});`,
  );
  return one && make && fill && { one, make, fill };
}

function plainMaking(shape: RecordShape, positions: readonly number[]): Making {
  const make: Making['make'] = (runs, at) => {
    const record = emptyRecord(shape);
    shape.members.forEach((member, i) => setMember(record, member, runs[i]![at]));
    return record;
  };
  return {
    one: (columns, at) =>
      make(
        gather(shape, positions, columns, (column) => [column.at(at)]),
        0,
      ),
    make,
    fill: fillWith(make),
  };
}

function fillWith(make: Making['make']): Making['fill'] {
  return (runs, count, records, at) => {
    for (let i = 0; i < count; i++) records[at + i] = make(runs, i);
  };
}

/** Makes records of only the members at `positions`, in that order. */
export function makerOfMembers(whole: RecordShape, positions: readonly number[]): RecordMaker {
  const shape = { ...whole, members: positions.map((position) => whole.members[position]!) };
  return {
    ...((positions.length > 0 && canGenerate(shape) && generatedMaking(shape, positions)) ||
      plainMaking(shape, positions)),
    read: (columns, from, to) =>
      gather(shape, positions, columns, (column) => column.read(from, to)),
  };
}

export const recordMakerOf: (shape: RecordShape) => RecordMaker = memoize((shape: RecordShape) =>
  makerOfMembers(shape, [...shape.members.keys()]),
);

/** Gives the values of one column in place of records. */
export function makerOfValues(position: number): RecordMaker {
  const make: Making['make'] = (runs, at) => runs[0]![at];
  return {
    one: (columns, at) => columns[position]!.at(at),
    make,
    fill: fillWith(make),
    read: (columns, from, to) => [columns[position]!.read(from, to)],
  };
}
