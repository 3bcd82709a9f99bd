import { type Flag, synopsis } from './arguments.js';
import { COMMANDS, type Command } from './commands.js';

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('');
}

function flagTable(flags: Readonly<Record<string, Flag>>): string {
  return table(
    Object.entries(flags).map(([name, { short, value, help }]) => [
      `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
      help,
    ]),
  );
}

function exampleLines(examples: readonly string[]): string {
  return examples.map((example) => `  epserde ${example}\n`).join('');
}

export function commandHelp(command: Command): string {
  return `${command.summary}.

Usage: epserde ${synopsis(command)} [flags]

${command.details}

Flags:
${flagTable(command.flags)}
Examples:
${exampleLines(command.examples)}`;
}

export function generalHelp(): string {
  return `Make, read and check ε-serde files.

Usage: epserde COMMAND [flags]

Commands:
${table(COMMANDS.map((command) => [synopsis(command), command.summary]))}
Flags:
${flagTable({
  help: { short: 'h', help: 'Show this help, or that of a command' },
  version: { short: 'v', help: 'Show the version' },
})}
Examples:
${exampleLines(COMMANDS.map(({ examples }) => examples[0]!))}
A file that is read may be an http or https URL, except in pack.
The exit status is 1 for damaged or invalid data, and 2 for any other mistake.
`;
}
