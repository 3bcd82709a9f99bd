import type { Member, RecordShape } from './shape.js';

/** Wider records use closures, so that no type can make us compile a huge function. */
const MAX_GENERATED_MEMBERS = 200;

/** Longer padding is a call rather than straight-line code. */
const MAX_INLINE_GAP = 16;

/** False under `--disallow-code-generation-from-strings`, and in contexts that forbid it. */
export const canGenerate: boolean = ((): boolean => {
  try {
    return new Function('return true')() as boolean;
  } catch {
    return false;
  }
})();

export function canGenerateRecord({ members }: RecordShape): boolean {
  return canGenerate && members.length <= MAX_GENERATED_MEMBERS;
}

let programs = 0;

/** The source of one generated function. Users' text enters it only through `keyLiteral`. */
export class Program {
  readonly #lines: string[] = [];
  readonly #constants: unknown[] = [];

  /** The name under which the code sees a value. */
  constant(value: unknown): string {
    const known = this.#constants.indexOf(value);
    return `k${known >= 0 ? known : this.#constants.push(value) - 1}`;
  }

  add(...lines: string[]): void {
    this.#lines.push(...lines);
  }

  compile<Result>(parameters: string): Result {
    const constants = this.#constants.map((_, i) => `const k${i} = constants[${i}];`);
    // V8 shares type feedback between equal sources, so each function gets a name of its own.
    const head = `return function codec${programs++}(${parameters}) {`;
    const source = ['"use strict";', ...constants, head, ...this.#lines, '}'].join('\n');
    return new Function('constants', source)(this.#constants) as Result;
  }
}

export function keyLiteral(key: string | number): string {
  return JSON.stringify(key);
}

/** Members next to each other that one bounds check covers, or a single member of another kind. */
export interface Group {
  /** The position in the record of the first member. */
  readonly first: number;
  readonly members: Member[];
  /** The bytes of a group of scalars, with their padding; `null` for any other member. */
  size: number | null;
}

export function groupMembers({ members }: RecordShape): Group[] {
  const groups: Group[] = [];
  members.forEach((member, first) => {
    const isInline = member.shape.kind === 'scalar' && member.gap <= MAX_INLINE_GAP;
    const size = isInline ? member.gap + member.shape.minSize : null;
    const last = groups.at(-1);
    if (size === null || last === undefined || last.size === null) {
      groups.push({ first, members: [member], size });
    } else {
      last.members.push(member);
      last.size += size;
    }
  });
  return groups;
}

/** The name in `DataView`'s methods of each primitive that has one. */
export const ACCESSORS: Readonly<Record<string, string>> = {
  u8: 'Uint8',
  u16: 'Uint16',
  u32: 'Uint32',
  u64: 'BigUint64',
  usize: 'BigUint64',
  i8: 'Int8',
  i16: 'Int16',
  i32: 'Int32',
  i64: 'BigInt64',
  isize: 'BigInt64',
  f32: 'Float32',
  f64: 'Float64',
};
