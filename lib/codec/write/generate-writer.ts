// Generated versions of the closures in write.ts. Each type gets code of its own, so that V8 sees one
// kind of object at each place. A value that fails an inline test goes to the closure, which decides.

import { within } from '../../support/errors.js';
import { longestUnindexed } from '../bytes/index-builder.js';
import { OUTPUT_BYTES, type Output, checkUnchanged } from '../bytes/output.js';
import { Program, groupMembers } from '../shape/program.js';
import { accessorOf } from '../shape/scalars.js';
import { F32_OVERFLOW, putterOf } from './put-scalar.js';
import { checkRecordCode, fieldCode, fieldsCode } from './record-fields.js';
import type { ListShape, RecordShape, ScalarShape, Shape } from '../shape/shape.js';
import { putString } from './write-string.js';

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
  const slow = `${program.constant(putterOf(type))}(view, ${at}, x);`;
  if (type.name === 'bool') {
    return `if (x === true) view.setUint8(${at}, 1); else if (x === false) view.setUint8(${at}, 0); else ${slow}`;
  }
  const test = TESTS[type.name];
  if (test === undefined || type.nonZero) return slow;
  if (size === 8 && type.asNumber && type.name !== 'f64') {
    return `if (${TESTS['u32']}) { view.setUint32(${at}, x, true); view.setUint32(${at} + 4, 0, true); } else ${slow}`;
  }
  return `if (${test}) view.set${accessorOf(type.name)}(${at}, x, true); else ${slow}`;
}

/** Parts that one function takes in. Beyond them it calls the writers of its parts. */
const INLINE_BUDGET = 48;

/** Padding of up to this unit is written as so many zeros, of which some are then overwritten. */
const MAX_INLINE_PAD = 8;

function room(size: number): string {
  return `if (p > ${OUTPUT_BYTES - size}) { output.pos = p; p = output.flush(); }`;
}

/** The position lives in the variable `p`, so anything else must be told of it and asked for it. */
function callOut(call: string): string {
  return `output.pos = p; ${call}; p = output.pos;`;
}

/** Makes the code that writes the variable `x`, which each nested block declares anew. */
class Emitter {
  readonly program = new Program();
  readonly #writerOf: WriterOf;
  #budget = INLINE_BUDGET;

  constructor(writerOf: WriterOf) {
    this.#writerOf = writerOf;
  }

  value(shape: Shape): string {
    const { program } = this;
    if (shape.kind === 'scalar')
      return `${room(shape.size)} ${putScalar(program, shape, 'p')} p += ${shape.size};`;
    if (shape.kind === 'string') return `p = ${program.constant(putString)}(output, p, x);`;
    if (shape.kind === 'choice' && (shape.form === 'nullable' || shape.form === 'optional')) {
      const isNone =
        shape.form === 'nullable' ? 'x === null || x === undefined' : 'x === undefined';
      const some = this.value(shape.alternatives[1]!.payload!);
      return `${room(1)} if (${isNone}) view.setUint8(p++, 0); else { view.setUint8(p++, 1); ${some} }`;
    }
    if (shape.kind === 'record' && this.#affords(shape.members.length)) return this.record(shape);
    const call = callOut(`${program.constant(this.#writerOf(shape))}(output, x)`);
    const isPlainList =
      shape.kind === 'list' && shape.item.emptyValues <= 0 && shape.padUnit <= MAX_INLINE_PAD;
    return isPlainList && this.#affords(4) ? this.#list(shape, call) : call;
  }

  record(shape: RecordShape): string {
    const { program } = this;
    const member = (index: number, code: string): string =>
      `member = ${index}; { const x = ${fieldCode(program, shape, index)}; ${code} }`;
    const lines = groupMembers(shape).flatMap(({ first, members, size }) => {
      if (size === null)
        return [this.#zeros(members[0]!.gap), member(first, this.value(members[0]!.shape))];
      const group = [room(size)];
      let offset = 0;
      members.forEach(({ gap, shape: scalar }, i) => {
        for (const end = offset + gap; offset < end; offset++)
          group.push(`view.setUint8(p + ${offset}, 0);`);
        group.push(member(first + i, putScalar(program, scalar as ScalarShape, `p + ${offset}`)));
        offset += scalar.minSize;
      });
      return [...group, `p += ${size};`];
    });
    const keys = program.constant(shape.members.map(({ key }) => key));
    return `${checkRecordCode(program, shape, 'x')}
      { ${fieldsCode(program, shape, 'x')} let member = 0;
        try { ${lines.join('\n')} }
        catch (error) { throw ${program.constant(within)}(error, ${keys}[member]); } }
      ${this.#zeros(shape.tail)}`;
  }

  /** Writes `items` from `i` up to `to`. */
  loop(item: Shape, step: string): string {
    return `try { for (; i < to; i++) { const x = items[i]; ${this.value(item)} } }
      catch (error) { throw ${this.program.constant(within)}(error, ${step}); }`;
  }

  compile<Result>(parameters: string, code: string): Result | undefined {
    this.program.add('const view = output.view; let p = output.pos;', code, 'output.pos = p;');
    return this.program.compile(parameters);
  }

  #affords(parts: number): boolean {
    if (parts >= this.#budget) return false;
    this.#budget -= parts + 1;
    return true;
  }

  #zeros(count: number): string {
    return count === 0 ? '' : callOut(`output.writeZeros(${count})`);
  }

  /** An array that needs nothing of the index is written here, and anything else by `call`. */
  #list(shape: ListShape, call: string): string {
    const { item, length, padUnit } = shape;
    const tests = ['Array.isArray(x)'];
    if (length !== null) tests.push(`x.length === ${length}`);
    if (item.size === null) {
      tests.push(`(output.index === null || x.length <= ${longestUnindexed(shape)})`);
    }
    const head = `${room(8 + MAX_INLINE_PAD)} view.setUint32(p, to, true); view.setUint32(p + 4, 0, true); p += 8;`;
    const pad = `view.setFloat64(p, 0, true); p += -(output.base + p) & ${padUnit - 1};`;
    return `if (${tests.join(' && ')}) {
        const items = x, to = x.length; let i = 0;
        ${length === null ? head : ''} ${padUnit > 1 ? pad : ''}
        ${this.loop(item, 'i')}
        if (items.length !== to) ${this.program.constant(checkUnchanged)}(items.length, to);
      } else { ${call} }`;
  }
}

export function generateRecordWriter(shape: RecordShape, writerOf: WriterOf): Writer | undefined {
  const emitter = new Emitter(writerOf);
  return emitter.compile('output, x', emitter.record(shape));
}

export function generateRunWriter(item: Shape, writerOf: WriterOf): RunWriter | undefined {
  const emitter = new Emitter(writerOf);
  return emitter.compile('output, items, i, to, shift', emitter.loop(item, 'i + shift'));
}
