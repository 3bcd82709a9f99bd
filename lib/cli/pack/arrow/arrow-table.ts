// Reads an Arrow file or stream as the rows of a table, in two passes that hold one batch at a time.

import { type ArrowType, typeNameOf } from '../../../arrow/from/data.js';
import { readArrow } from '../../../arrow/from/table.js';
import { withErrorContext } from '../../../support/errors.js';
import type { Description } from '../../../types/description.js';
import type { Arguments } from '../../arguments.js';
import { UsageError } from '../../problems.js';
import type { InputFile } from '../input-file.js';
import type { InputTable, TableOptions } from '../table.js';
import { ArrowMessages } from './messages.js';

const FLAGS = ['table', 'index', 'json'];
const UNITS = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'];

function isDate(type: Description): boolean {
  return type.kind === 'standardEnum' ? isDate(type.args[0]!) : type.kind === 'transform';
}

/** A table does not store the unit of a count, so the user is told it. */
function noteOn(given: ArrowType, chosen: Description): string | undefined {
  const name = typeNameOf(given);
  const unit = name === 'Date' && given.unit === 0 ? 'days' : UNITS[given.unit!];
  if (name === 'Duration') return unit;
  if (name === 'Time') return `${unit} since midnight`;
  if ((name !== 'Timestamp' && name !== 'Date') || isDate(chosen)) return undefined;
  return `${unit} since 1970, as a Date cannot hold them all`;
}

export function checkArrowFlags({ switches, values }: Arguments): void {
  const flag = [...switches, ...values.keys()].find((name) => !FLAGS.includes(name));
  if (flag !== undefined)
    throw new UsageError(`Arrow always becomes a table with its own types; leave out --${flag}`);
}

export function arrowTable(file: InputFile, { index, progress }: TableOptions): InputTable {
  return withErrorContext(() => {
    const messages = new ArrowMessages(file);
    const { fields } = messages.schema;
    let onRead = progress.pass('1/2 Inferring', file.size);
    const { row, ...table } = readArrow(
      { fields, batches: () => messages.batches(onRead), file: file.name },
      { index },
    );
    onRead = progress.pass('2/2 Writing  ', file.size);
    const notes = new Map<string, string>();
    row.fields.forEach(({ key, type }, i) => {
      const note = noteOn(fields[i]!.type, type);
      if (note !== undefined) notes.set(key, note);
    });
    return { ...table, notes };
  }, file.name);
}
