import { ParquetWriter, fileWriter, schemaFromColumnData } from 'hyparquet-writer';
import { readColumns } from './read-columns.js';

const TYPES = {
  date: 'TIMESTAMP',
  delay: 'INT32',
  distance: 'INT32',
  origin: 'STRING',
  destination: 'STRING',
};

const [csv, file] = process.argv.slice(2);
let writer;
await readColumns(csv, (batch) => {
  const columnData = Object.entries(batch).map(([name, data]) => ({
    name,
    data,
    type: TYPES[name],
    nullable: false,
  }));
  writer ??= new ParquetWriter({
    writer: fileWriter(file),
    schema: schemaFromColumnData({ columnData }),
    statistics: false,
  });
  writer.write({ columnData, rowGroupSize: batch.date.length });
});
await writer.finish();
