import { describeRow, figureTable, growthTable, targetTable } from './tables.js';

function printTable(table) {
  if (table.length === 1) return;
  const widths = table[0].map((_, column) =>
    Math.max(...table.map((cells) => cells[column].length)),
  );
  for (const cells of table) {
    console.log(
      `  ${cells.map((cell, column) => cell.padEnd(widths[column])).join('   ')}`.trimEnd(),
    );
  }
  console.log();
}

const withoutRowName = (table) => table.map((cells) => cells.slice(1));

export function printRow(row, result, { quick }) {
  console.log(`${row.name}: ${describeRow(row, result)}`);
  for (const note of result.notes) console.log(`  NOTE ${note}`);
  for (const failure of result.failures) console.log(`  FAILED ${failure}`);
  // One cold call on a small input says nothing about speed.
  if (quick) return;
  printTable(figureTable(result));
  printTable(withoutRowName(targetTable([{ row, result }])));
  if (result.base) printTable(withoutRowName(growthTable([{ row, result }])));
}

export function printTargets(outcomes) {
  const table = targetTable(outcomes);
  if (table.length > 1) console.log('All targets');
  printTable(table);
}
