// The single operations that docs/performance.md shows, each beside the peer that it is compared with.
import { describeMachines } from './environment.js';
import { formatTable } from './markdown.js';
import { formatSamples } from './tables.js';
import { bestRival } from './targets.js';

/** A row, one of its figures, and the task in a user's words. `{}` stands for the row's size. */
const LINES = [
  ['any-compat', 'paths', "Open MDN's browser-compat-data as `eps.any`, and follow 1,000 paths"],
  ['any-compat', 'again', 'Follow them again'],
  ['any-compat', 'walk', 'Open it, and walk all of it'],
  ['any-compat', 'load', 'Load it in full'],
  ['any-compat', 'store', 'Store it, with no sync'],
  ['table-flights', 'file', 'The size of a table of flights, with {}'],
  ['table-flights', 'store', 'Store it, with no sync'],
  ['table-flights', 'load', 'Load every row'],
  ['open-numbers', 'open', 'Open a file of {}, read one, close'],
  ['open-strings', 'open', 'The same with {}, which Rust must walk'],
  ['start', 'process', 'Start a process, open a file, read one number, exit'],
  ['map-strings', 'get', 'Look up one of {}'],
  ['map-strings', 'getMany', 'The same for each key of a `getMany`'],
  ['store-numbers', 'store', 'Store {}, with checksums and no sync'],
  ['records-short', 'encode', 'Encode {} with short strings'],
  ['records-short', 'decode', 'Decode them in full'],
  ['verify-numbers', 'verify', 'Verify a file of {}'],
];

function cellsOf({ row, result }, figure, task) {
  const targets = [...row.targets, ...(row.meanTargets ?? [])];
  const target = targets.find((each) => each.figure === figure && each.against);
  const rival = bestRival(result, target)?.name;
  const amountOf = (contestant, name = figure) => formatSamples(result.figures[contestant][name]);
  return [
    task.replace('{}', `${result.size.toLocaleString('en')} ${row.items}`),
    amountOf('epserde'),
    rival ? `${rival}: ${amountOf(rival, target.theirFigure)}` : '',
    `[${row.name}](../bench/results.md#${row.name})`,
  ];
}

export function formatSummary(outcomes) {
  const shown = LINES.flatMap(([name, figure, task]) => {
    const outcome = outcomes.find(
      ({ row, result }) => row.name === name && figure in result.figures.epserde,
    );
    return outcome ? { ...outcome, cells: cellsOf(outcome, figure, task) } : [];
  });
  const table = [['Task', 'epserde', 'Compared with', 'Row'], ...shown.map(({ cells }) => cells)];
  return `${formatTable(table)}\n\n${describeMachines(shown)}`;
}
