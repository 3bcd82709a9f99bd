// Neither apache-arrow nor hyparquet reads CSV, so they get uDSV, a very fast parser, and are told the types.
import fs from 'node:fs';
import { inferSchema, initParser } from 'udsv';

const BATCH_ROWS = 2 ** 16;

const newBatch = () => ({
  date: new BigInt64Array(BATCH_ROWS),
  delay: new Int16Array(BATCH_ROWS),
  distance: new Int16Array(BATCH_ROWS),
  origin: [],
  destination: [],
});

/** Calls `onBatch` with the columns of each batch of flights. */
export async function readColumns(file, onBatch) {
  let [parser, batch, length] = [undefined, newBatch(), 0];
  const flush = () => {
    onBatch(
      Object.fromEntries(
        Object.entries(batch).map(([name, values]) => [name, values.slice(0, length)]),
      ),
    );
    [batch, length] = [newBatch(), 0];
  };
  const onRow = (cells) => {
    batch.date[length] = BigInt(Date.parse(cells[0]));
    batch.delay[length] = Number(cells[1]);
    batch.distance[length] = Number(cells[2]);
    batch.origin.push(cells[3]);
    batch.destination.push(cells[4]);
    if (++length === BATCH_ROWS) flush();
  };
  for await (const chunk of fs.createReadStream(file, 'utf8')) {
    parser ??= initParser(inferSchema(chunk));
    parser.chunk(chunk, parser.stringArrs, onRow);
  }
  parser.end();
  if (length > 0) flush();
}
