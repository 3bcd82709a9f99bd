import { DuckDBInstance } from '@duckdb/node-api';
import { LEAST_DISTANCE, print } from './question.js';

const instance = await DuckDBInstance.create(process.argv[2], { access_mode: 'READ_ONLY' });
const connection = await instance.connect();
const result = await connection.runAndReadAll(
  `select origin, sum(delay) from flights where delay > 0 and distance >= ${LEAST_DISTANCE} group by origin`,
);
print(result.getRows());
