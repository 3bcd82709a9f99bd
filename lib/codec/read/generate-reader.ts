// Generated twins of the closures in read.ts. A record is made by one object literal, and anything
// that fails an inline test goes to the closure, which decides.

import { within } from '../../support/errors.js';
import type { Input } from '../bytes/input.js';
import { Program, groupMembers, keyLiteral } from '../shape/program.js';
import { accessorOf, getterOf } from '../shape/scalars.js';
import type { RecordShape, ScalarShape, Shape } from '../shape/shape.js';
import { orderOf, setProperty } from '../shape/values.js';
import { skipperOf } from '../walk/skip.js';

export type Reader = (input: Input) => unknown;

/** Reads the next items into an array, at the positions from `from` up to `to`. */
export type RunReader = (
  input: Input,
  items: Record<number, unknown>,
  from: number,
  to: number,
) => void;

export type ReaderOf = (shape: Shape) => Reader;

/** An expression for the scalar at a position that is in bounds. */
function getScalar(program: Program, { type, size }: ScalarShape, at: string): string {
  const slow = `${program.constant(getterOf(type))}(view, ${at})`;
  if (type.name === 'bool') return `((byte = view.getUint8(${at})) <= 1 ? byte === 1 : ${slow})`;
  const accessor = accessorOf(type.name);
  if (accessor === undefined || type.nonZero) return slow;
  if (size === 8 && type.asNumber && type.name !== 'f64') {
    return `(view.getInt32(${at} + 4, true) === 0 ? view.getUint32(${at}, true) : ${slow})`;
  }
  return `view.get${accessor}(${at}, true)`;
}

function need(size: number): string {
  return `p = input.pos; if (p + ${size} > input.end) p = input.refill(${size}); view = input.view;`;
}

/** Code that reads a value into `target`. */
function readValue(program: Program, shape: Shape, target: string, readerOf: ReaderOf): string {
  if (shape.kind === 'scalar') {
    return `${need(shape.size)} input.pos = p + ${shape.size}; ${target} = ${getScalar(program, shape, 'p')};`;
  }
  if (shape.kind === 'empty') return `${target} = ${program.constant(shape)}.value ?? null;`;
  const slow = `${target} = ${program.constant(readerOf(shape))}(input);`;
  if (shape.kind !== 'choice' || (shape.form !== 'nullable' && shape.form !== 'optional'))
    return slow;
  const some = shape.alternatives[1]!.payload!;
  if (some.kind === 'transform') return slow;
  return `${need(1)} byte = view.getUint8(p);
    if (byte === 1) { input.pos = p + 1; ${readValue(program, some, target, readerOf)} }
    else if (byte === 0) { input.pos = p + 1; ${target} = ${shape.form === 'nullable' ? 'null' : 'undefined'}; }
    else ${slow}`;
}

/** Adds the code that returns a record whose members are in the variables `v0`, `v1` and so on. */
export function returnRecord(program: Program, shape: RecordShape): void {
  const members = Array.from(orderOf(shape), (i) => ({ ...shape.members[i]!, value: `v${i}` }));
  if (shape.positional)
    return program.add(`return [${members.map(({ value }) => value).join(', ')}];`);
  const firstOptional = members.findIndex((member) => member.optional);
  const always = firstOptional < 0 ? members : members.slice(0, firstOptional);
  // Only as a computed key does `__proto__` make a property.
  const entries = always.map(
    ({ key, value }) => `${key === '__proto__' ? '["__proto__"]' : keyLiteral(key)}: ${value}`,
  );
  program.add(`const record = { ${entries.join(', ')} };`);
  members.forEach(({ key, optional, value }, i) => {
    if (i < always.length) return;
    const set =
      key === '__proto__'
        ? `${program.constant(setProperty)}(record, "__proto__", ${value});`
        : `record[${keyLiteral(key)}] = ${value};`;
    program.add(optional ? `if (${value} !== undefined) ${set}` : set);
  });
  program.add('return record;');
}

export function generateRecordReader(shape: RecordShape, readerOf: ReaderOf): Reader | undefined {
  const program = new Program();
  const values = shape.members.map((_, i) => `, v${i}`).join('');
  program.add(`let member = 0, p = 0, byte = 0, view${values};`, 'try {');
  for (const { first, members, size } of groupMembers(shape)) {
    program.add(`member = ${first};`);
    if (size === null) {
      const { gap, shape: inner, isSkipped } = members[0]!;
      if (gap > 0) program.add(`input.skip(${gap});`);
      if (isSkipped) program.add(`${program.constant(skipperOf(inner))}(input);`);
      else program.add(readValue(program, inner, `v${first}`, readerOf));
      continue;
    }
    let end = 0;
    const ends = members.map(({ gap, shape: scalar }) => (end += gap + scalar.minSize));
    // Where the data ends inside the group, the error names the member that is cut.
    const nameCut = `member += ${program.constant(wholeMembers)}(input, ${program.constant(ends)});`;
    program.add(
      `if (input.pos + ${size} > input.end) { ${nameCut} }`,
      need(size),
      `input.pos = p + ${size};`,
    );
    members.forEach(({ shape: scalar, isSkipped }, i) => {
      if (isSkipped) return;
      const value = getScalar(program, scalar as ScalarShape, `p + ${ends[i]! - scalar.minSize}`);
      program.add(`member = ${first + i}; v${first + i} = ${value};`);
    });
  }
  const keys = program.constant(shape.members.map(({ key }) => key));
  program.add(`} catch (error) { throw ${program.constant(within)}(error, ${keys}[member]); }`);
  if (shape.tail > 0) program.add(`input.skip(${shape.tail});`);
  returnRecord(program, shape);
  return program.compile('input');
}

function wholeMembers(input: Input, ends: readonly number[]): number {
  return ends.filter((end) => end <= input.size - input.offset).length;
}

export function generateRunReader(item: Shape, readerOf: ReaderOf): RunReader | undefined {
  const program = new Program();
  program.add(
    'let i = from, p = 0, byte = 0, view;',
    `try { for (; i < to; i++) { ${readValue(program, item, 'items[i]', readerOf)} } }`,
    `catch (error) { throw ${program.constant(within)}(error, i); }`,
  );
  return program.compile('input, items, from, to');
}
