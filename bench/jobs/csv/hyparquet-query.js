import { asyncBufferFromFile, parquetMetadataAsync, parquetRead } from 'hyparquet';
import { LEAST_DISTANCE, print } from './question.js';

const file = await asyncBufferFromFile(process.argv[2]);
const metadata = await parquetMetadataAsync(file);
const totals = new Map();
let rowEnd = 0;
// By row group and by column, so that no rows are made and memory stays bounded.
for (const group of metadata.row_groups) {
  const rowStart = rowEnd;
  rowEnd += Number(group.num_rows);
  const chunks = {};
  const onChunk = ({ columnName, columnData }) => (chunks[columnName] = columnData);
  const columns = ['delay', 'distance', 'origin'];
  await parquetRead({ file, metadata, columns, rowStart, rowEnd, onChunk });
  const { delay, distance, origin } = chunks;
  for (let i = 0; i < delay.length; i++)
    if (delay[i] > 0 && distance[i] >= LEAST_DISTANCE)
      totals.set(origin[i], (totals.get(origin[i]) ?? 0) + delay[i]);
}
print(totals);
