import fs from 'node:fs';
import { run } from '../../scripts/run.js';
import { inBench, inRepository } from '../harness/folders.js';
import { drawChart } from './chart.js';
import { describeEnvironment } from './environment.js';
import { formatResults } from './markdown.js';
import { formatSummary } from './summary.js';

const RESULTS = inBench('results.json');
const RESULTS_PAGE = inBench('results.md');
const SUMMARY_PAGE = inRepository('docs/performance.md');
const GENERATED = /(<!-- bench:start -->).*(<!-- bench:end -->)/s;

const readResults = () => JSON.parse(fs.readFileSync(RESULTS, 'utf8'));

/** One line for each row keeps the file small, and shows in a diff which rows were run. */
function saveResults(outcomes) {
  const lines = outcomes.map(({ row, result }) => JSON.stringify({ ...result, name: row.name }));
  fs.writeFileSync(RESULTS, `[\n${lines.join(',\n')}\n]\n`);
}

/** Pairs each row with its first result at the usual size, and its first at a larger one. */
function outcomesByScale(rows, results) {
  return [false, true].map((isScaled) =>
    rows.flatMap((row) => {
      const result = results.find(
        ({ name, base }) => name === row.name && Boolean(base) === isScaled,
      );
      return result ? [{ row, result }] : [];
    }),
  );
}

/** Writes both pages and the chart from the saved results. */
export function redraw(rows) {
  const page = fs.readFileSync(SUMMARY_PAGE, 'utf8');
  if (!GENERATED.test(page)) throw new Error(`${SUMMARY_PAGE} lacks the markers ${GENERATED}`);
  const [usual, scaled] = outcomesByScale(rows, readResults());
  fs.writeFileSync(RESULTS_PAGE, formatResults(usual, scaled));
  fs.writeFileSync(
    SUMMARY_PAGE,
    page.replace(GENERATED, (_, start, end) => `${start}\n\n${formatSummary(usual)}\n\n${end}`),
  );
  fs.writeFileSync(inRepository('docs/performance.svg'), drawChart(usual));
  const prettier = inRepository('node_modules/prettier/bin/prettier.cjs');
  run(process.execPath, [prettier, '--write', RESULTS_PAGE, SUMMARY_PAGE]);
}

/** Replaces one row's published result, at its scale. */
export function publish(rows, measuredRow, measured) {
  const latest = { name: measuredRow.name, ...measured, environment: describeEnvironment() };
  saveResults(outcomesByScale(rows, [latest, ...readResults()]).flat());
  redraw(rows);
}
