// Turns the selected rows of a table into Arrow's record batches.

import type * as Arrow from 'apache-arrow';
import { type TableParts, columnBatches } from '../../extensions/table/column-batches.js';
import type { RecordsReader } from '../../extensions/table/read/nested.js';
import { Table } from '../../extensions/table/table.js';
import { failure, invalidValue, withErrorContext, within } from '../../support/errors.js';
import { Budget, type Chunk, MAX_OFFSET, TooLarge } from './chunk.js';
import { type Converter, Converters } from './columns.js';

/** What a batch of several rows may grow by. */
const BATCH_BUDGET = 2 ** 25;

function* chunksOf(parts: TableParts, row: Converter): Generator<Chunk, void> {
  let position = 0;
  for (const { length, columns: members } of columnBatches(parts)) {
    let chunk: Chunk | undefined;
    try {
      const budget = new Budget(length === 1 ? MAX_OFFSET : BATCH_BUDGET);
      chunk = row.chunkOf({ members } as RecordsReader, length, budget);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw parts.reader.explain(error);
    }
    parts.reader.checkOpen();
    if (chunk !== undefined) {
      yield chunk;
    } else if (length > 1) {
      const half = Math.ceil(length / 2);
      yield* chunksOf({ ...parts, selection: parts.selection.slice(position, half) }, row);
      const rest = parts.selection.slice(position + half, length - half);
      yield* chunksOf({ ...parts, selection: rest }, row);
    } else {
      const error = failure(
        'LIMIT',
        'the row would take 2 GiB or more, which is too much for Arrow',
      );
      throw parts.reader.explain(within(error, parts.selection.rowAt(position)));
    }
    position += length;
  }
}

/** Each batch is converted when it is asked for. */
export function arrowBatchesOf(
  arrow: typeof Arrow,
  { parts }: Table<unknown>,
): { schema: Arrow.Schema; batches: Iterable<Arrow.RecordBatch> } {
  const converters = new Converters(arrow);
  const row = parts.reader.reading(() =>
    converters.ofMembers(parts.columns.map(({ name, layout }) => [name, layout])),
  );
  const schema = new arrow.Schema(row.type.children);
  function* batches(): Generator<Arrow.RecordBatch, void> {
    for (const chunk of chunksOf(parts, row))
      yield new arrow.RecordBatch(
        schema,
        converters.dataOf(row.type, chunk) as Arrow.Data<Arrow.Struct>,
      );
  }
  return { schema, batches: batches() };
}

export function arrowTableOf(arrow: typeof Arrow, table: unknown): Arrow.Table {
  return withErrorContext(() => {
    if (!(table instanceof Table))
      throw invalidValue('a table from mmap or deserializeEps, or a view of one', table);
    const { schema, batches } = arrowBatchesOf(arrow, table);
    return new arrow.Table(schema, [...batches]);
  });
}
