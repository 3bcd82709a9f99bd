import fs from 'node:fs';
import { run } from '../../scripts/run.js';
import { inBench, inRepository } from '../harness/folders.js';
import { drawChart } from './chart.js';
import { describeEnvironment } from './environment.js';
import { formatResults } from './markdown.js';

const RESULTS = inBench('results.json');
const PAGE = inRepository('docs/performance.md');
const GENERATED = /(<!-- bench:start -->).*(<!-- bench:end -->)/s;

/** One line for each row keeps the file small, and shows in a diff which rows were run. */
function saveResults(outcomes) {
  const lines = outcomes.map(({ row, result }) => JSON.stringify({ ...result, name: row.name }));
  fs.writeFileSync(RESULTS, `[\n${lines.join(',\n')}\n]\n`);
}

/** Replaces one row's published result, at its scale, and draws the page and the chart again. */
export function publish(rows, measuredRow, measured) {
  const page = fs.readFileSync(PAGE, 'utf8');
  if (!GENERATED.test(page)) throw new Error(`${PAGE} lacks the markers ${GENERATED}`);
  const results = [
    { name: measuredRow.name, ...measured, environment: describeEnvironment() },
    ...JSON.parse(fs.readFileSync(RESULTS, 'utf8')),
  ];
  const [usual, scaled] = [false, true].map((isScaled) =>
    rows.flatMap((row) => {
      const result = results.find(
        ({ name, base }) => name === row.name && Boolean(base) === isScaled,
      );
      return result ? [{ row, result }] : [];
    }),
  );
  saveResults([...usual, ...scaled]);
  const tables = formatResults(usual, scaled);
  fs.writeFileSync(
    PAGE,
    page.replace(GENERATED, (_, start, end) => `${start}\n\n${tables}\n\n${end}`),
  );
  fs.writeFileSync(inRepository('docs/performance.svg'), drawChart(usual));
  run(process.execPath, [inRepository('node_modules/prettier/bin/prettier.cjs'), '--write', PAGE]);
}
