// The first flights of vega-datasets' three million, from January to June 2001, as CSV with ISO
// times. Past that number they repeat, each copy a year later.
import { DuckDBInstance } from '@duckdb/node-api';
import { inBench } from '../../harness/folders.js';

const SOURCE = inBench('node_modules/vega-datasets/data/flights-3m.parquet');
const SOURCE_ROWS = 3_000_000;

export async function csvFlights(file, count) {
  const connection = await (await DuckDBInstance.create()).connect();
  const copies = Array.from(
    { length: Math.ceil(count / SOURCE_ROWS) },
    (_, i) => `select * replace (date + interval ${i} year as date) from read_parquet($source)`,
  );
  await connection.run(
    `copy (${copies.join(' union all ')} limit ${count}) to $file (header, timestampformat '%Y-%m-%dT%H:%M:%SZ')`,
    { source: SOURCE, file },
  );
}
