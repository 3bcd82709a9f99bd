// Reads a command line. Node's parser splits it, and the messages for mistakes are ours.

import { parseArgs } from 'node:util';
import { quoted } from '../support/text.js';
import { UsageError } from './problems.js';
import { closest } from './suggest.js';

export interface Flag {
  readonly help: string;
  /** The name of its value, if it takes one. */
  readonly value?: string;
  readonly short?: string;
}

export interface Arguments {
  readonly operands: readonly string[];
  readonly switches: ReadonlySet<string>;
  /** The last value of each flag. */
  readonly values: ReadonlyMap<string, string>;
  /** All the values of each flag, for those that may be repeated. */
  readonly lists: ReadonlyMap<string, readonly string[]>;
}

export interface Syntax {
  readonly name: string;
  /** As help shows them: `[NAME]` may be left out, and `NAME...` repeats. */
  readonly operands: readonly string[];
  readonly flags: Readonly<Record<string, Flag>>;
}

export function synopsis({ name, operands }: Syntax): string {
  return `${name} ${operands.join(' ')}`;
}

function unknownFlag(command: Syntax, name: string, rawName: string): Error {
  const guess = closest(name, Object.keys(command.flags));
  const cure = guess ? `did you mean --${guess}?` : `see "epserde ${command.name} --help"`;
  return new UsageError(`${command.name} has no flag ${rawName}; ${cure}`);
}

function checkOperands(command: Syntax, given: readonly string[]): void {
  const { operands } = command;
  const usage = `the usage is "epserde ${synopsis(command)}"`;
  const missing = operands[given.length];
  if (missing !== undefined && !missing.startsWith('['))
    throw new UsageError(`${missing.replace('...', '')} is missing; ${usage}`);
  if (given.length > operands.length && !operands.at(-1)!.endsWith('...'))
    throw new UsageError(`${quoted(given[operands.length]!)} is one argument too many; ${usage}`);
}

/** `undefined` where help is asked for. */
export function parseArguments(command: Syntax, args: readonly string[]): Arguments | undefined {
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  const { tokens, positionals } = parseArgs({
    args: [...args],
    options,
    strict: false,
    tokens: true,
  });
  const flags = tokens.filter((token) => token.kind === 'option');
  if (flags.some(({ name }) => name === 'help')) return undefined;
  const [switches, values] = [new Set<string>(), new Map<string, string>()];
  const lists = new Map<string, string[]>();
  for (const { name, rawName, value, inlineValue } of flags) {
    if (!Object.hasOwn(options, name)) throw unknownFlag(command, name, rawName);
    const wanted = command.flags[name]!.value;
    if (wanted === undefined) {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value`);
      switches.add(name);
    } else {
      if (!value || (!inlineValue && value.startsWith('--')))
        throw new UsageError(`${rawName} needs a value: ${rawName} ${wanted}`);
      values.set(name, value);
      lists.set(name, [...(lists.get(name) ?? []), value]);
    }
  }
  checkOperands(command, positionals);
  return { operands: positionals, switches, values, lists };
}
