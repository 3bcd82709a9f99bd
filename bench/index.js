// `npm run bench`: sets up the peers, runs the chosen rows and reports them.
import { parseRunOptions } from './harness/options.js';
import { runRow } from './harness/run-row.js';
import { setUpPeers } from './harness/set-up.js';
import { printRow, printTargets } from './report/print.js';
import { publish } from './report/publish.js';
import { rows } from './rows/index.js';

const options = parseRunOptions();
const chosen = rows.filter(
  (row) => options.only.test(row.name) && (row.quickSize || !options.quick),
);
if (chosen.length === 0) {
  console.error(`No row matches ${options.only}. --list shows the rows.`);
  process.exit(2);
}

if (options.list) {
  for (const { name, title, contestants } of chosen) {
    console.log(`${name}: ${title}\n    ${Object.keys(contestants).join(', ')}`);
  }
  process.exit();
}

setUpPeers(chosen, options);
if (options.prepare) {
  for (const row of chosen) row.prepare?.(options.quick ? row.quickSize : row.size);
  process.exit();
}

const outcomes = [];
for (const row of chosen) {
  const result = runRow(row, options);
  outcomes.push({ row, result });
  printRow(row, result, options);
  if (options.publish && result.failures.length === 0) publish(rows, row, result);
}

if (!options.quick && outcomes.length > 1) printTargets(outcomes);
const failed = outcomes.filter(({ result }) => result.failures.length > 0);
for (const { row } of failed) console.log(`FAILED ${row.name}`);
console.log(`${outcomes.length - failed.length} rows passed their checks, ${failed.length} failed`);
process.exitCode = failed.length > 0 ? 1 : 0;
