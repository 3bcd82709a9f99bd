import { bind } from '../../format/bind.js';
import { OpenSource } from '../../format/open.js';
import { typeOfSource } from '../../schemaless/type-of.js';
import { isFailure } from '../../support/errors.js';
import { quoted } from '../../support/text.js';
import type { Description } from '../../types/description.js';
import type { Arguments } from '../arguments.js';
import { typeChoice } from '../given-type.js';
import { STATUS, UsageError } from '../problems.js';
import { type Host, print, printJson, tell } from '../terminal.js';
import { readSource } from '../url.js';
import { type Crate, rustCrates } from './rust-source.js';
import { isDefinable, isExact } from './ts-definable.js';
import { definitionsSource } from './ts-definitions.js';
import { evolvingSource, valuesSource } from './ts-values.js';
import { zeroCopyHint } from './zero-copy-hint.js';

const LANGUAGES = new Map([
  ['ts', 'ts'],
  ['typescript', 'ts'],
  ['rust', 'rust'],
  ['rs', 'rust'],
]);

async function typeOfFile(
  args: Arguments,
  host: Host,
): Promise<{ type: Description; major: number }> {
  const choice = await typeChoice(args);
  return readSource(args.operands[0]!, host, (source) => {
    const opened = new OpenSource(source);
    const type = typeof choice === 'function' ? choice(opened) : choice;
    // It throws unless the file has that type.
    bind(opened, type);
    return { type, major: opened.header.major };
  });
}

/** The module for a type that it cannot define exactly takes the type from the file. */
async function checkSelfDescribing(file: string, host: Host): Promise<void> {
  try {
    await readSource(file, host, (source) => typeOfSource(new OpenSource(source)));
  } catch (error) {
    if (!isFailure(error, 'UNKNOWN_TYPE')) throw error;
    throw new UsageError(
      'TypeScript for this type needs a file with a trailer; load this one through your own module',
    );
  }
}

async function typeScriptOf(type: Description, file: string, host: Host): Promise<string> {
  if (isDefinable(type) && isExact(type)) return definitionsSource(type);
  await checkSelfDescribing(file, host);
  return isDefinable(type) ? evolvingSource(type) : valuesSource(type);
}

function chosenCrates(crates: readonly Crate[], wanted: string | undefined): readonly Crate[] {
  if (wanted === undefined) return crates;
  const crate = crates.find(({ name }) => name === wanted);
  if (crate !== undefined) return [crate];
  const names = crates.map(({ name }) => name).join(', ') || 'none';
  throw new UsageError(`the type has no crate ${quoted(wanted)}; it has ${names}`);
}

function formatAdvice(crates: readonly Crate[]): string {
  const advice =
    'This source is for epserde 0.13, which reads the file only once it is stored again in format 2';
  if (!crates.some(({ dependencies }) => dependencies.includes('sux'))) return advice;
  return `${advice}. Its sux types are those of the older sux that wrote the file; store it through the current ones, such as EliasFano.type(), and run this again`;
}

export async function run(args: Arguments, host: Host): Promise<number> {
  const given = args.values.get('lang') ?? 'ts';
  const language = LANGUAGES.get(given.toLowerCase());
  if (language === undefined) throw new UsageError(`--lang takes ts or rust, not ${quoted(given)}`);
  if (language === 'ts' && args.values.has('crate'))
    throw new UsageError('--crate needs --lang rust');
  const { type, major } = await typeOfFile(args, host);
  const asJson = args.switches.has('json');
  const hint = zeroCopyHint(type);
  if (language === 'ts') {
    const source = await typeScriptOf(type, args.operands[0]!, host);
    await (asJson ? printJson(host, { source }) : print(host, source));
    if (hint !== undefined) tell(host, hint);
    return STATUS.ok;
  }
  const crates = chosenCrates(rustCrates(type), args.values.get('crate'));
  await (asJson
    ? printJson(host, { crates })
    : print(host, crates.map(({ source }) => source).join('\n')));
  if (hint !== undefined) tell(host, hint);
  if (major === 1) tell(host, formatAdvice(crates));
  if (crates.length > 1 && !asJson)
    tell(host, `This is the source of ${crates.length} crates; --crate NAME prints one`);
  return STATUS.ok;
}
