// Searches, sorts and batches a table, each in two ways that must agree if the table is sound.
import { isDeepStrictEqual } from 'node:util';
import { range, rowsOfBatches } from '../table/support.js';
import { digest } from './digest.js';

/** A longer table is only a bomb, whose first rows are enough. */
const MAX_ROWS = 100;

function rowNumbers(view) {
  // Reading a row is what shows a number that the table does not have.
  digest(view.slice(0, MAX_ROWS));
  return range(view.length, (i) => view.parts.selection.rowAt(i)).filter((row) => row !== 0);
}

function conditionsOn(table, name) {
  const values = [table.at(0)[name], table.at(-1)[name]].filter(
    (value) => (value ?? null) !== null,
  );
  const isPlain = (value) => typeof value !== 'object' || value instanceof Date;
  return [
    null,
    ...values,
    ...values.filter(isPlain).flatMap((value) => [{ gt: value }, { lte: value }]),
    ...(typeof values[0] === 'string' ? [{ prefix: [...values[0]][0] ?? '' }] : []),
  ];
}

/** Each gives two answers. A sorted slice uses no index, so the first row is left out of both. */
function* checksOn(table, name) {
  const scanned = () => table.slice(1).sortedBy(name);
  yield () => [rowNumbers(table.sortedBy(name)), rowNumbers(scanned())];
  for (let i = 0; i < 8; i++) {
    yield () => {
      const wanted = conditionsOn(table, name)[i] ?? null;
      const found = table.where(name, wanted);
      const expected = rowNumbers(scanned().where(name, wanted));
      const inOrder = expected.toSorted((a, b) => a - b);
      return [
        [found, table.slice(1).where(name, wanted), found.sortedBy(name)].map(rowNumbers),
        [inOrder, inOrder, expected],
      ];
    };
  }
  yield () => {
    const sorted = table.sortedBy(name).slice(0, MAX_ROWS);
    const alone = (i) => rowsOfBatches(sorted.slice(i, i + 1))[0];
    return [digest(rowsOfBatches(sorted)), digest(range(sorted.length, alone))];
  };
}

function* allChecks(table) {
  const head = table.slice(0, MAX_ROWS);
  yield () => [digest(rowsOfBatches(head).slice(1)), digest(rowsOfBatches(head.slice(1)))];
  for (const { name, key } of table.parts.columns) {
    yield () => [digest(head.field(name)), digest(head.select(name).map((row) => row[name]))];
    if (key !== null) yield* checksOn(table, name);
  }
}

/**
 * Gives a function for each check. It gives `agreed` if the two ways agree. They are apart so that one
 * which is refused does not keep the others from running.
 */
export function tableChecks(table, agreed) {
  if (table.length === 0) return [];
  return Array.from(allChecks(table), (check) => () => {
    const [first, second] = check();
    return isDeepStrictEqual(first, second) ? agreed : 'the two ways differ';
  });
}
