// Writes a table as an Arrow IPC file, a batch at a time.

import type * as Arrow from 'apache-arrow';
import { isPeerMissing } from '../../arrow/peer.js';
import { arrowBatchesOf } from '../../arrow/to/table.js';
import { Table } from '../../extensions/table/table.js';
import { UsageError } from '../problems.js';

async function loadPeer(): Promise<typeof Arrow> {
  try {
    return await import('apache-arrow');
  } catch (error) {
    if (!isPeerMissing(error)) throw error;
    throw new UsageError('--arrow needs the package apache-arrow; install it beside epserde');
  }
}

interface ArrowWriter {
  /** The part of the rows that is done. */
  share: number;
  pieces(): Iterable<Uint8Array>;
}

/** `path` is how the user named the table. */
export async function arrowWriter(table: unknown, path: string): Promise<ArrowWriter> {
  if (!(table instanceof Table))
    throw new UsageError(
      `${path || 'the value'} is no table, and --arrow writes only tables; give the path of one, or make one with "pack --table"`,
    );
  const arrow = await loadPeer();
  const { schema, batches } = arrowBatchesOf(arrow, table);
  const written: Uint8Array[] = [];
  // The writer's own queue can be read only by waiting, with no way to tell that a batch is through.
  class Sink extends arrow.AsyncByteQueue {
    override write(bytes: Uint8Array): void {
      written.push(bytes);
    }
  }
  // The format puts the schema at both ends, and the writer leaves out the first, which some readers need.
  class Writer extends arrow.RecordBatchFileWriter {
    /* oxlint-disable no-underscore-dangle */
    protected override _writeSchema(): this {
      return this._writeMagic()._writePadding(2)._writeMessage(arrow.Message.from(schema));
    }
  }
  const writer = new Writer().reset(new Sink(), schema);
  const result: ArrowWriter = {
    share: 0,
    *pieces(): Generator<Uint8Array, void> {
      for (const batch of batches) {
        writer.write(batch);
        this.share = Math.min(1, this.share + batch.numRows / table.length);
        yield Buffer.concat(written.splice(0));
      }
      writer.finish();
      yield Buffer.concat(written);
    },
  };
  return result;
}
