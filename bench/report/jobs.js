// The users' jobs as the README, docs/performance.md and the chart show them.
import { median } from '../harness/statistics.js';
import { nodeOf } from './environment.js';
import { formatTable } from './markdown.js';
import { formatAmount, formatNumber } from './units.js';

/** A row, the figure that it is judged by, its figure of memory, and the job in a user's words. */
const JOBS = [
  ['job-question', 'time', 'peak', 'Answer one question from 20 MB of JSON'],
  ['job-service', 'time', 'peak', 'Start a service, and do 100,000 look-ups'],
  ['job-eight', 'in all', undefined, 'The memory of eight such services'],
  ['job-csv', 'convert', 'peak', 'Convert a CSV file of a million rows'],
  ['job-csv', 'query', 'query peak', 'Filter and group those rows'],
  ['job-embeddings', 'time', 'peak', 'Search 1 GB of embeddings'],
];

export const SIZES = ['At the usual size', 'At ten times the size'];

/** Ratios closer to 1 than this are within the noise of a shared machine. */
const NOISE = 1.3;

/**
 * The versions of Node that were measured, oldest first, and the jobs. A job's `amountOf` takes a
 * contestant, a position in `SIZES` and a version, and gives no `value` for what did not run.
 */
export function jobsOf(outcomes) {
  const own = outcomes.filter(({ row }) => row.isJob);
  const nodes = [...new Set(own.map(({ result }) => nodeOf(result)))].toSorted((a, b) => a - b);
  const jobs = JOBS.flatMap(([name, main, memory, title]) => {
    const usual = own.find(({ row }) => row.name === name);
    const amountOf = (contestant, size, node, figure = main) => {
      const wanted = size === 0 ? name : `${name}-tenfold`;
      const found = own.find(({ row, result }) => row.name === wanted && nodeOf(result) === node);
      const figures = found?.result.figures[contestant];
      if (!figures) return { text: figure !== main ? '' : found ? 'unable' : 'not run' };
      const { samples, unit } = figures[figure];
      const value = median(samples);
      return { contestant, value, unit, text: formatAmount(value, unit) };
    };
    return usual
      ? { title, memory, amountOf, contestants: Object.keys(usual.row.contestants) }
      : [];
  });
  return { nodes, jobs };
}

function verdictOf([ours, ...others]) {
  const [best] = others.filter(({ value }) => value).toSorted((a, b) => a.value - b.value);
  if (!ours.value || !best) return '';
  const ratio = Math.max(ours.value / best.value, best.value / ours.value);
  const times = (number) => `${formatNumber(Number(number.toPrecision(2)))}×`;
  if (ours.unit !== 'times') return `${times(ours.value / best.value)} that of ${best.contestant}`;
  if (ratio < NOISE) return `Level with ${best.contestant}`;
  return `${times(ratio)} ${ours.value < best.value ? 'faster' : 'slower'} than ${best.contestant}`;
}

/** The README's table: each job on the newest Node, beside the first of the others and beside the best. */
export function formatHeadlines({ nodes, jobs }) {
  const node = nodes.at(-1);
  const lines = jobs.map(({ title, contestants, amountOf }) => {
    const [usual, tenfold] = SIZES.map((_, size) =>
      contestants.map((each) => amountOf(each, size, node)),
    );
    const verdicts = (amounts) =>
      [...new Set([verdictOf(amounts.slice(0, 2)), verdictOf(amounts)])]
        .filter(Boolean)
        .join('<br>');
    return [title, usual[0].text, verdicts(usual), verdicts(tenfold)];
  });
  return formatTable([
    [`On Node ${node}`, 'epserde', 'Beside the usual way, and the best other', SIZES[1]],
    ...lines,
  ]);
}

/** A table for each size, with every contestant on every Node. Memory is that on the newest. */
export function formatJobs({ nodes, jobs }) {
  const tables = SIZES.map((heading, size) => {
    const lines = jobs.flatMap(({ title, memory, contestants, amountOf }) =>
      contestants.map((contestant, i) => [
        i === 0 ? title : '',
        contestant,
        ...nodes.map((node) => amountOf(contestant, size, node).text),
        ...[memory, 'file'].map((figure) =>
          memory ? amountOf(contestant, size, nodes.at(-1), figure).text : '',
        ),
      ]),
    );
    return formatTable([
      [heading, 'With', ...nodes.map((node) => `Node ${node}`), 'Memory', 'File'],
      ...lines,
    ]);
  });
  return tables.join('\n\n');
}
