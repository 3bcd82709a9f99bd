// Generated twins of the closures in write.ts. Each type gets code of its own, so that V8 sees one
// kind of object at each place. A value that fails an inline test goes to the closure, which decides.

import { within } from '../errors.js';
import { OUTPUT_BYTES, type Output } from './output.js';
import { ACCESSORS, Program, groupMembers, keyLiteral } from './program.js';
import { F32_OVERFLOW, scalarCodec } from './scalars.js';
import type { RecordShape, ScalarShape, Shape } from './shape.js';
import { checkRecord, isInherited, memberOf } from './values.js';

export type Writer = (output: Output, value: unknown) => void;

/** Writes some items of an array. Item `i` is called `i + shift` in errors. */
export type RunWriter = (
  output: Output,
  items: ArrayLike<unknown>,
  from: number,
  to: number,
  shift: number,
) => void;

type WriterOf = (shape: Shape) => Writer;

const NUMBER = 'typeof x === "number"';
const U64 = 'typeof x === "bigint" && BigInt.asUintN(64, x) === x';
const I64 = 'typeof x === "bigint" && BigInt.asIntN(64, x) === x';

const TESTS: Readonly<Record<string, string>> = {
  u8: `${NUMBER} && (x & 0xff) === x`,
  u16: `${NUMBER} && (x & 0xffff) === x`,
  u32: `${NUMBER} && (x >>> 0) === x`,
  i8: `${NUMBER} && ((x << 24) >> 24) === x`,
  i16: `${NUMBER} && ((x << 16) >> 16) === x`,
  i32: `${NUMBER} && (x | 0) === x`,
  f32: `${NUMBER} && Math.abs(x) < ${F32_OVERFLOW}`,
  f64: NUMBER,
  u64: U64,
  usize: U64,
  i64: I64,
  isize: I64,
};

/** Code that writes the variable `x` at a position where there is room. */
function putScalar(program: Program, { type, size }: ScalarShape, at: string): string {
  const slow = `${program.constant(scalarCodec(type).put)}(view, ${at}, x);`;
  if (type.name === 'bool') {
    return `if (x === true) view.setUint8(${at}, 1); else if (x === false) view.setUint8(${at}, 0); else ${slow}`;
  }
  const test = TESTS[type.name];
  if (test === undefined || type.nonZero) return slow;
  if (size === 8 && type.asNumber && type.name !== 'f64') {
    return `if (${TESTS['u32']}) { view.setUint32(${at}, x, true); view.setUint32(${at} + 4, 0, true); } else ${slow}`;
  }
  return `if (${test}) view.set${ACCESSORS[type.name]}(${at}, x, true); else ${slow}`;
}

function claim(size: number): string {
  return `p = output.pos; if (p + ${size} > ${OUTPUT_BYTES}) p = output.flush(); output.pos = p + ${size};`;
}

/** Code that writes the variable `x`. */
function writeValue(program: Program, shape: Shape, writerOf: WriterOf): string {
  if (shape.kind === 'scalar') return `${claim(shape.size)} ${putScalar(program, shape, 'p')}`;
  if (shape.kind === 'choice' && (shape.form === 'nullable' || shape.form === 'optional')) {
    const isNone = shape.form === 'nullable' ? 'x === null || x === undefined' : 'x === undefined';
    const some = writeValue(program, shape.alternatives[1]!.payload!, writerOf);
    return `${claim(1)} if (${isNone}) view.setUint8(p, 0); else { view.setUint8(p, 1); ${some} }`;
  }
  return `${program.constant(writerOf(shape))}(output, x);`;
}

export function generateRecordWriter(shape: RecordShape, writerOf: WriterOf): Writer {
  const program = new Program();
  const load = (index: number): string => {
    const { key } = shape.members[index]!;
    const access = isInherited(key)
      ? `${program.constant(memberOf)}(value, ${keyLiteral(key)})`
      : `value[${keyLiteral(key)}]`;
    return `member = ${index}; x = ${access};`;
  };
  const isSuspect = shape.positional
    ? `!Array.isArray(value) || value.length !== ${shape.members.length}`
    : 'typeof value !== "object" || value === null || Array.isArray(value)';
  program.add(
    `if (${isSuspect}) ${program.constant(checkRecord)}(${program.constant(shape)}, value);`,
    'const view = output.view; let member = 0, p = 0, x;',
    'try {',
  );
  for (const { first, members, size } of groupMembers(shape)) {
    if (size === null) {
      const { gap, shape: inner } = members[0]!;
      if (gap > 0) program.add(`output.writeZeros(${gap});`);
      program.add(load(first), writeValue(program, inner, writerOf));
      continue;
    }
    program.add(claim(size));
    let offset = 0;
    members.forEach(({ gap, shape: scalar }, i) => {
      for (const end = offset + gap; offset < end; offset++)
        program.add(`view.setUint8(p + ${offset}, 0);`);
      program.add(load(first + i), putScalar(program, scalar as ScalarShape, `p + ${offset}`));
      offset += scalar.minSize;
    });
  }
  const keys = program.constant(shape.members.map(({ key }) => key));
  program.add(`} catch (error) { throw ${program.constant(within)}(error, ${keys}[member]); }`);
  if (shape.tail > 0) program.add(`output.writeZeros(${shape.tail});`);
  return program.compile('output, value');
}

export function generateRunWriter(item: Shape, writerOf: WriterOf): RunWriter {
  const program = new Program();
  program.add(
    'const view = output.view; let i = from, p = 0;',
    `try { for (; i < to; i++) { const x = items[i]; ${writeValue(program, item, writerOf)} } }`,
    `catch (error) { throw ${program.constant(within)}(error, i + shift); }`,
  );
  return program.compile('output, items, from, to, shift');
}
