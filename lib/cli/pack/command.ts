import fs from 'node:fs';
import path from 'node:path';
import { systemPath } from '../../node/files/path.js';
import { shortTypeName, storedTypeName } from '../../types/type-name.js';
import type { Arguments } from '../arguments.js';
import { STATUS, UsageError } from '../problems.js';
import { Progress } from '../progress.js';
import { type Host, printJson, tell } from '../terminal.js';
import { formatBytes } from '../../support/text.js';
import { asText } from './input-text.js';
import { openInput, withoutGzipExtension } from './open-input.js';
import { ANY_SIZES, SIZES } from './outline.js';
import { pack } from './pack.js';

const LINES_EXTENSION = /\.(?:ndjson|jsonl|jsonlines|ldjson)$/i;
const JSON_EXTENSION = /\.\w*json\w*$/i;

/** Refuses, before the long work, an output that cannot be written or would destroy some JSON. */
function checkOutput(input: string, output: string, { stdin }: Host): void {
  if (output === '-') throw new UsageError('pack cannot write to standard output; give a path');
  fs.accessSync(path.dirname(output), fs.constants.W_OK);
  const old = fs.statSync(output, { bigint: true, throwIfNoEntry: false });
  // Node gives U+FFFD for such bytes of an argument, and another file would be written.
  if (old === undefined && path.basename(output).includes('\ufffd'))
    throw new UsageError(
      `${output} is not a name in UTF-8, and Node cannot pass it on; use another`,
    );
  if (old === undefined) return;
  if (!old.isFile()) throw new UsageError(`${output} is not a file, and pack writes only files`);
  let source = input === '-' ? undefined : fs.statSync(input, { bigint: true });
  if (stdin.fd !== undefined) source ??= fs.fstatSync(stdin.fd, { bigint: true });
  if (source?.dev === old.dev && source.ino === old.ino)
    throw new UsageError(`${output} is the input, which would be lost; give another output`);
  if (JSON_EXTENSION.test(withoutGzipExtension(output)))
    throw new UsageError(
      `${output} has the name of JSON, which would be lost; give another output`,
    );
}

export async function run({ operands, switches }: Arguments, host: Host): Promise<number> {
  const [input, output] = operands as [string, string];
  // It refuses a URL, which the system would only fail to find.
  for (const operand of operands) systemPath(operand);
  checkOutput(input, output, host);
  if (input === '-' && host.stdin.isTTY)
    tell(host, 'Reading JSON from the terminal; end with Ctrl-D');
  const progress = new Progress(host);
  const text = await openInput(input, host, progress)
    .then((file) => asText(file, progress))
    .finally(() => progress.clear());
  const byName = LINES_EXTENSION.test(withoutGzipExtension(input)) ? 'name' : undefined;
  const linesBy = switches.has('ndjson') ? 'flag' : byName;
  const asAny = switches.has('any');
  const sizes = asAny ? ANY_SIZES : SIZES;
  const type = await pack(text, output, { linesBy, asAny, sizes, progress }).finally(() => {
    progress.clear();
    text.close();
  });
  const { size } = fs.statSync(output);
  const report = {
    file: output,
    bytes: size,
    jsonBytes: text.size,
    typeName: storedTypeName(type),
  };
  const summary = `${formatBytes(size)} from ${formatBytes(text.size)} of JSON`;
  if (switches.has('json')) await printJson(host, report);
  else if (host.stderr.isTTY) tell(host, `${output}: ${shortTypeName(type)}, ${summary}`);
  return STATUS.ok;
}
