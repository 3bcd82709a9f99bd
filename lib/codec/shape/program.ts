// Code generation, which gives each type's hot loops straight-line code of their own.

import type { Member, RecordShape } from './shape.js';

/** Wider records use closures, so that no type can make us compile a huge function. */
const MAX_GENERATED_MEMBERS = 200;

/** Longer padding is a call rather than straight-line code. */
const MAX_INLINE_GAP = 16;

/** It is never probed, since a page's security policy reports even a failed attempt. */
let isAllowed = true;

export function allowCodeGeneration(allowed: boolean): void {
  isAllowed = allowed;
}

/** Whether to try generating code, for a record or else for a loop. */
export function canGenerate(record?: RecordShape): boolean {
  return isAllowed && (record?.members.length ?? 0) <= MAX_GENERATED_MEMBERS;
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

  /** `undefined` if the runtime forbids it, which it may begin to do at any time. */
  compile<Result>(parameters: string): Result | undefined {
    if (!isAllowed) return undefined;
    const constants = this.#constants.map((_, i) => `const k${i} = constants[${i}];`);
    // V8 shares type feedback between equal sources, so each function gets a name of its own.
    const head = `return function codec${programs++}(${parameters}) {`;
    const source = ['"use strict";', ...constants, head, ...this.#lines, '}'].join('\n');
    try {
      return new Function('constants', source)(this.#constants) as Result;
    } catch (error) {
      // These would be a fault in the source, or a stack that is nearly full.
      if (error instanceof SyntaxError || error instanceof RangeError) throw error;
      isAllowed = false;
      return undefined;
    }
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
