import fs from 'node:fs';
import path from 'node:path';
import { systemPath } from '../../node/files/path.js';
import { shortTypeName, storedTypeName } from '../../types/type-name.js';
import type { Description } from '../../types/description.js';
import type { Arguments } from '../arguments.js';
import { STATUS, UsageError } from '../problems.js';
import { Progress } from '../progress.js';
import { type Host, print, printJson, tell } from '../terminal.js';
import { formatBytes, printable } from '../../support/text.js';
import { arrowTable, checkArrowFlags } from './arrow/arrow-table.js';
import { isArrow } from './arrow/messages.js';
import { parseColumnFlags } from './cells/given.js';
import type { CsvOptions } from './csv/table.js';
import { CSV_EXTENSION, JSON_EXTENSION, isCsv, layoutOptionsOf, tableFlagOf } from './format.js';
import type { InputFile } from './input-file.js';
import { asText } from './input-text.js';
import { jsonTable } from './json-table.js';
import { openInput, withoutGzipExtension } from './open-input.js';
import { ANY_SIZES, SIZES } from './outline.js';
import { pack } from './pack.js';
import { storeOutput } from './store-output.js';
import { type InputTable, type TableReport, counted, renderColumns, reportOf } from './table.js';

const LINES_EXTENSION = /\.(?:ndjson|jsonl|jsonlines|ldjson)$/i;

/** Refuses, before the long work, an output that cannot be written or would destroy some data. */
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
  const name = withoutGzipExtension(output);
  const format = JSON_EXTENSION.test(name) ? 'JSON' : CSV_EXTENSION.test(name) && 'CSV';
  if (format)
    throw new UsageError(
      `${output} has the name of ${format}, which would be lost; give another output`,
    );
}

/** What was stored. */
interface Packed {
  /** The format of the input. */
  readonly format: string;
  readonly inputBytes: number;
  readonly type: Description;
  readonly table?: TableReport;
}

/** Stores the input in the way that its format and the flags ask for, and closes it. */
async function packFile(opened: InputFile, args: Arguments, options: CsvOptions): Promise<Packed> {
  const { operands, switches } = args;
  const [input, output] = operands as [string, string];
  const { index, progress } = options;
  const packTable = async (format: string, file: InputFile, table: InputTable): Promise<Packed> => {
    await storeOutput(output, table.type, table.rows, progress);
    return { format, inputBytes: file.size, type: table.type, table: reportOf(table, index) };
  };

  if (isArrow(opened)) {
    try {
      checkArrowFlags(args);
      return await packTable('Arrow', opened, arrowTable(opened, options));
    } finally {
      opened.close();
    }
  }

  const text = await asText(opened, progress);
  try {
    if (isCsv(text, args)) {
      const { csvTable } = await import('./csv/table.js');
      const table = csvTable(text, options);
      return await packTable(table.format, text, table);
    }
    if (tableFlagOf(args) !== undefined)
      return await packTable('JSON', text, jsonTable(text, { ...options, sizes: ANY_SIZES }));
    const byName = LINES_EXTENSION.test(withoutGzipExtension(input)) ? 'name' : undefined;
    const linesBy = switches.has('ndjson') ? 'flag' : byName;
    const asAny = switches.has('any');
    const sizes = asAny ? ANY_SIZES : SIZES;
    const type = await pack(text, output, { linesBy, asAny, sizes, progress });
    return { format: 'JSON', inputBytes: text.size, type };
  } finally {
    text.close();
  }
}

async function announce(packed: Packed, args: Arguments, host: Host): Promise<void> {
  const { format, inputBytes, type, table } = packed;
  const file = args.operands[1]!;
  const bytes = fs.statSync(file).size;
  const sizes = `${formatBytes(bytes)} from ${formatBytes(inputBytes)} of ${format}`;
  if (args.switches.has('json')) {
    const source = format === 'JSON' ? { jsonBytes: inputBytes } : { inputBytes };
    await printJson(host, { file, bytes, ...source, typeName: storedTypeName(type), ...table });
  } else if (table !== undefined) {
    const heading = `${printable(file, 1000)}: ${counted(table.rows, 'row')}, ${sizes}`;
    await print(host, `${heading}\n${renderColumns(table)}`);
  } else if (host.stderr.isTTY) {
    tell(host, `${file}: ${shortTypeName(type)}, ${sizes}`);
  }
}

export async function run(args: Arguments, host: Host): Promise<number> {
  const [input, output] = args.operands as [string, string];
  const tableFlag = tableFlagOf(args);
  if (tableFlag !== undefined && args.switches.has('any'))
    throw new UsageError(`--${tableFlag} makes a table, and --any does not; leave one of them out`);
  const progress = new Progress(host);
  const options = {
    index: args.lists.get('index') ?? [],
    columnTypes: parseColumnFlags(args.lists.get('column') ?? []),
    progress,
    ...layoutOptionsOf(args),
  };
  // It refuses a URL, which the system would only fail to find.
  for (const operand of args.operands) systemPath(operand);
  checkOutput(input, output, host);
  if (input === '-' && host.stdin.isTTY) tell(host, 'Reading from the terminal; end with Ctrl-D');
  const packed = await openInput(input, host, progress)
    .then((file) => packFile(file, args, options))
    .finally(() => progress.clear());
  await announce(packed, args, host);
  return STATUS.ok;
}
