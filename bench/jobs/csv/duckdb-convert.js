import { DuckDBInstance } from '@duckdb/node-api';

const [csv, file] = process.argv.slice(2);
const instance = await DuckDBInstance.create(file);
const connection = await instance.connect();
await connection.run('create table flights as from read_csv($csv)', { csv });
connection.closeSync();
instance.closeSync();
