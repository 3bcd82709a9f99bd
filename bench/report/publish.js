import fs from 'node:fs';
import { run } from '../../scripts/run.js';
import { inBench, inRepository } from '../harness/folders.js';
import { drawChart } from './chart.js';
import { describeEnvironment, describeMachines, nodeOf } from './environment.js';
import { formatHeadlines, formatJobs, jobsOf } from './jobs.js';
import { formatResults } from './markdown.js';
import { formatRemote } from './remote.js';
import { formatSummary } from './summary.js';

const RESULTS = inBench('results.json');
const RESULTS_PAGE = inBench('results.md');
const [README, SUMMARY_PAGE] = [inRepository('README.md'), inRepository('docs/performance.md')];

const readResults = () => JSON.parse(fs.readFileSync(RESULTS, 'utf8'));

/** One line for each row keeps the file small, and shows in a diff which rows were run. */
function saveResults(outcomes) {
  const lines = outcomes.map(({ row, result }) => JSON.stringify({ ...result, name: row.name }));
  fs.writeFileSync(RESULTS, `[\n${lines.join(',\n')}\n]\n`);
}

/**
 * Pairs each row with its first result at the usual size, and its first at a larger one. A job keeps
 * one for each version of Node.
 */
function outcomesByScale(rows, results) {
  return [false, true].map((isScaled) =>
    rows.flatMap((row) => {
      const own = results.filter(
        ({ name, base }) => name === row.name && Boolean(base) === isScaled,
      );
      const nodes = [...new Set(own.slice(0, row.isJob ? undefined : 1).map(nodeOf))];
      return nodes
        .toSorted((a, b) => a - b)
        .map((node) => ({ row, result: own.find((result) => nodeOf(result) === node) }));
    }),
  );
}

/** Replaces what lies between `<!-- name:start -->` and `<!-- name:end -->` in a page. */
function fillIn(file, name, content) {
  const markers = new RegExp(`(<!-- ${name}:start -->).*(<!-- ${name}:end -->)`, 's');
  const page = fs.readFileSync(file, 'utf8');
  if (!markers.test(page)) throw new Error(`${file} lacks the markers ${markers}`);
  fs.writeFileSync(
    file,
    page.replace(markers, (_, start, end) => `${start}\n\n${content}\n\n${end}`),
  );
}

/** Writes the pages and the chart from the saved results. */
export function redraw(rows) {
  const [usual, scaled] = outcomesByScale(rows, readResults());
  const jobs = jobsOf(usual);
  const machines = describeMachines(usual.filter(({ row }) => row.isJob));
  fs.writeFileSync(RESULTS_PAGE, formatResults(usual, scaled));
  fillIn(README, 'jobs', formatHeadlines(jobs));
  fillIn(SUMMARY_PAGE, 'jobs', `${formatJobs(jobs)}\n\n${machines}`);
  fillIn(SUMMARY_PAGE, 'remote', formatRemote(usual));
  fillIn(SUMMARY_PAGE, 'bench', formatSummary(usual));
  fs.writeFileSync(inRepository('docs/performance.svg'), drawChart(jobs));
  const prettier = inRepository('node_modules/prettier/bin/prettier.cjs');
  run(process.execPath, [prettier, '--write', RESULTS_PAGE, README, SUMMARY_PAGE]);
}

/** Replaces one row's published result, at its scale. */
export function publish(rows, measuredRow, measured) {
  const latest = { name: measuredRow.name, ...measured, environment: describeEnvironment() };
  saveResults(outcomesByScale(rows, [latest, ...readResults()]).flat());
  redraw(rows);
}
