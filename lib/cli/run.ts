import fs from 'node:fs';
import { printable } from '../support/text.js';
import { parseArguments } from './arguments.js';
import { commandNamed } from './commands.js';
import { commandHelp, generalHelp } from './help.js';
import { STATUS, isClosedPipe, problemOf } from './problems.js';
import { type Host, print, tell } from './terminal.js';
import { withoutSecrets } from './url.js';

function version(): string {
  const manifest = fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

async function answer(host: Host, text: string): Promise<number> {
  await print(host, text);
  return STATUS.ok;
}

async function dispatch([name, ...rest]: readonly string[], host: Host): Promise<number> {
  if (name === undefined) {
    host.stderr.write(generalHelp());
    return STATUS.misuse;
  }
  if (['--version', '-v', '-V'].includes(name)) return answer(host, `${version()}\n`);
  if (['--help', '-h', 'help'].includes(name))
    return answer(host, rest[0] === undefined ? generalHelp() : commandHelp(commandNamed(rest[0])));
  const command = commandNamed(name);
  const args = parseArguments(command, rest);
  if (args === undefined) return answer(host, commandHelp(command));
  return (await command.load()).run(args, host);
}

function report(error: unknown, args: readonly string[], host: Host): number {
  try {
    const { message, status } = problemOf(error);
    tell(host, `epserde: ${withoutSecrets(message, args)}`);
    return status;
  } catch {
    // Left to Node, a bug would end with the status that means damaged data.
    const stack = String((error as Error | undefined)?.stack ?? error);
    const lines = withoutSecrets(stack, args).split('\n');
    host.stderr.write(`epserde has a bug:\n${lines.map((line) => printable(line)).join('\n')}\n`);
    return STATUS.bug;
  }
}

/** Runs a command line, and returns its exit status. */
export async function run(args: readonly string[], host: Host): Promise<number> {
  try {
    return await dispatch(args, host);
  } catch (error) {
    return isClosedPipe(error) ? STATUS.ok : report(error, args, host);
  }
}
