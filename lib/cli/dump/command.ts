import { loadCase } from '../../node/files/load-case.js';
import { addErrorContext } from '../../support/errors.js';
import type { Arguments } from '../arguments.js';
import { typeChoice } from '../given-type.js';
import { STATUS, UsageError } from '../problems.js';
import { Progress } from '../progress.js';
import { type Host, goesToFile, print } from '../terminal.js';
import { isUrl } from '../url.js';
import { JsonWriter, type JsonStyle } from './json-writer.js';
import { parsePath } from './path.js';
import { select } from './select.js';

function styleOf({ switches }: Arguments, { stdout }: Host): JsonStyle | 'arrow' {
  const [first, other] = ['arrow', 'ndjson', 'pretty', 'json'].filter((flag) => switches.has(flag));
  if (other !== undefined && first !== 'pretty')
    throw new UsageError(`give --${first} or --${other}, not both`);
  if (first === 'arrow' && stdout.isTTY)
    throw new UsageError('Arrow is binary; send it to a file, as in "--arrow > table.arrow"');
  if (first === 'arrow') return first;
  if (first === 'ndjson') return 'lines';
  return first === 'pretty' || (stdout.isTTY && first === undefined) ? 'pretty' : 'compact';
}

async function write(
  value: unknown,
  style: JsonStyle | 'arrow',
  pathText: string,
  host: Host,
): Promise<void> {
  const writer =
    style === 'arrow'
      ? await (await import('./arrow.js')).arrowWriter(value, pathText)
      : new JsonWriter(value, style);
  // Elsewhere, a bar would be drawn among the data or over the screen of a pager.
  const progress = goesToFile(host) ? new Progress(host) : undefined;
  try {
    let written = 0;
    for (const piece of writer.pieces()) {
      if (piece instanceof Promise) await piece;
      else {
        await print(host, piece);
        progress?.update('Writing', (written += piece.length), writer.share);
      }
    }
  } finally {
    progress?.clear();
  }
}

export async function run(args: Arguments, host: Host): Promise<number> {
  const [file, pathText = ''] = args.operands as [string, string?];
  const [path, style] = [parsePath(pathText), styleOf(args, host)];
  const choice = await typeChoice(args);
  const use = (value: unknown): Promise<void> => write(value, style, pathText, host);
  if (isUrl(file)) {
    const { withValueAt } = await import('../remote/dump.js');
    await withValueAt(file, { choice, path, needsDownload: style === 'arrow' }, host, use);
    return STATUS.ok;
  }
  const stored = loadCase('mmap', file, choice, { readOnly: true });
  try {
    await use(select(stored.uncase(), path));
  } catch (error) {
    throw addErrorContext(error, file);
  } finally {
    stored.close();
  }
  return STATUS.ok;
}
