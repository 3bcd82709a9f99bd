import { Type } from '../api/type.js';
import { type VerifyOptions, verifyFile } from '../schemaless/verify.js';
import { printable } from '../support/text.js';
import type { Arguments } from './arguments.js';
import { givenType } from './given-type.js';
import { STATUS, isClosedPipe, problemOf } from './problems.js';
import { Progress } from './progress.js';
import { type Host, painterFor, print, printJson, tell } from './terminal.js';
import { isUrl, shownName } from './url.js';

type Verdict =
  | { readonly file: string; readonly result: 'ok'; readonly checksums: boolean }
  | {
      readonly file: string;
      readonly result: 'failed' | 'unchecked';
      readonly code: string | undefined;
      readonly field: string | undefined;
      readonly message: string;
    };

async function judge(
  operand: string,
  type: Type | undefined,
  args: Arguments,
  host: Host,
): Promise<Verdict> {
  const file = shownName(operand);
  const progress = new Progress(host);
  try {
    const options: VerifyOptions = {
      type,
      acceptStructureOnly: args.switches.has('structure-only'),
      onProgress: (bytes, totalBytes) => progress.update(file, bytes, bytes / totalBytes!),
    };
    const checksums = isUrl(operand)
      ? await (await import('./remote/verify.js')).verifyUrl(operand, options, host)
      : verifyFile(file, options);
    return { file, result: 'ok', checksums };
  } catch (error) {
    const { status, code, field, message } = problemOf(error);
    const place = `${printable(file, 1000)}: `;
    return {
      file,
      result: status === STATUS.badData ? 'failed' : 'unchecked',
      code,
      field,
      message: message.startsWith(place) ? message.slice(place.length) : message,
    };
  } finally {
    progress.clear();
  }
}

async function announce(verdict: Verdict, host: Host): Promise<void> {
  const paint = painterFor(host.stdout, host.env);
  const file = printable(verdict.file, 1000);
  if (verdict.result === 'ok') {
    const caveat = verdict.checksums ? '' : ' (structure only: it has no checksums)';
    await print(host, `${file}: ${paint('green', 'ok')}${caveat}\n`);
  } else if (verdict.result === 'failed') {
    await print(host, `${file}: ${paint('red', 'FAILED')}: ${printable(verdict.message, 4000)}\n`);
  } else {
    tell(host, `epserde: ${file}: ${verdict.message}`);
  }
}

/** The status must tell of every file, even if nobody reads the report. */
function unlessClosedPipe(error: unknown): void {
  if (!isClosedPipe(error)) throw error;
}

export async function run(args: Arguments, host: Host): Promise<number> {
  const description = await givenType(args);
  const type = description && new Type(description);
  const asJson = args.switches.has('json');
  const verdicts: Verdict[] = [];
  for (const file of args.operands) {
    verdicts.push(await judge(file, type, args, host));
    if (!asJson) await announce(verdicts.at(-1)!, host).catch(unlessClosedPipe);
  }
  if (asJson) await printJson(host, verdicts).catch(unlessClosedPipe);
  if (verdicts.some(({ result }) => result === 'failed')) return STATUS.badData;
  return verdicts.every(({ result }) => result === 'ok') ? STATUS.ok : STATUS.misuse;
}
