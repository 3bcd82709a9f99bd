import fs from 'node:fs';
import { shapeOf } from '../../codec/shape/lower.js';
import { asStored } from '../../format/evolve/bare-type.js';
import { compareTypes } from '../../format/evolve/compare.js';
import type { Difference } from '../../format/evolve/differences.js';
import { OpenSource } from '../../format/open.js';
import { typeOfSource } from '../../schemaless/type-of.js';
import { isFailure } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import type { Description } from '../../types/description.js';
import { hashesOf } from '../../types/hash/hashes.js';
import type { Arguments } from '../arguments.js';
import { exportedType } from '../given-type.js';
import { STATUS, UsageError, isClosedPipe } from '../problems.js';
import { type Host, painterFor, print, printJson } from '../terminal.js';
import { isUrl, readSource } from '../url.js';
import { adopt } from './adopt.js';

const VERDICTS = {
  same: 'NEW can read OLD, and needs no option to.',
  evolves: 'NEW can read OLD with the option evolve.',
  partly:
    'NEW opens OLD with the option evolve, but cannot read the values of the variants that it lacks.',
  refused: 'NEW cannot read OLD.',
} as const;

type Verdict = keyof typeof VERDICTS;

function isModule(operand: string): boolean {
  if (isUrl(operand)) return false;
  return /\.[cm]?[jt]s$/.test(operand) || (operand.includes('#') && !fs.existsSync(operand));
}

async function typeNamed(operand: string, side: string, host: Host): Promise<Description> {
  if (isModule(operand)) return adopt(await exportedType(operand, side));
  try {
    return await readSource(operand, host, (source) => typeOfSource(new OpenSource(source)));
  } catch (error) {
    if (!isFailure(error, 'UNKNOWN_TYPE')) throw error;
    throw new UsageError(
      `${operand} does not describe itself; give its type as ${side}, as in module.js#Name`,
    );
  }
}

function isHarmful({ outcome }: Difference): boolean {
  return outcome === 'refused' || outcome === 'unreadable';
}

/** What a loader with the option `evolve` does with a file of `old`. */
function judge(
  old: Description,
  type: Description,
): { differences: readonly Difference[]; verdict: Verdict } {
  const sides = { stored: 'OLD', inExpected: 'in NEW' };
  const { differences, shape } = compareTypes(shapeOf(asStored(old)), type, sides);
  const [a, b] = [hashesOf(old), hashesOf(type)];
  const hasSameHashes = a.typeHash === b.typeHash && a.alignHash === b.alignHash;
  if (hasSameHashes && differences.length === 0) return { differences, verdict: 'same' };
  if (shape === undefined) return { differences, verdict: 'refused' };
  return { differences, verdict: differences.some(isHarmful) ? 'partly' : 'evolves' };
}

function report(differences: readonly Difference[], verdict: Verdict, host: Host): string {
  const paint = painterFor(host.stdout, host.env);
  const lines = differences.map((difference) => {
    const { outcome, text, cure } = difference;
    const label = paint(isHarmful(difference) ? 'red' : 'dim', outcome.padEnd(10));
    return `${label} ${printable(cure === undefined ? text : `${text}; ${cure}`, Infinity)}\n`;
  });
  return `${lines.join('')}${VERDICTS[verdict]}\n`;
}

export async function run(args: Arguments, host: Host): Promise<number> {
  const old = await typeNamed(args.operands[0]!, 'OLD', host);
  const type = await typeNamed(args.operands[1]!, 'NEW', host);
  const { differences, verdict } = judge(old, type);
  const canRead = verdict === 'same' || verdict === 'evolves';
  try {
    await (args.switches.has('json')
      ? printJson(host, { canRead, needsEvolve: verdict !== 'same', differences })
      : print(host, report(differences, verdict, host)));
  } catch (error) {
    // The status must give the verdict, even if nobody reads the report.
    if (!isClosedPipe(error)) throw error;
  }
  return canRead ? STATUS.ok : STATUS.badData;
}
