// `toArrow` as bundlers see it. For Node, scripts/bundle.js generates an equivalent module.

import * as arrow from 'apache-arrow';
import type { Table } from '../extensions/table/table.js';
import { arrowTableOf } from './to/table.js';

/** The rows of a mapped table, or of a view of one, as an Arrow table. It shares the file's memory where it can. */
export function toArrow<Row>(table: Table<Row>): arrow.Table {
  return arrowTableOf(arrow, table);
}
