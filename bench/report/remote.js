// The table of remote look-ups in docs/performance.md.
import { formatTable } from './markdown.js';
import { formatSamples } from './tables.js';

export function formatRemote(outcomes) {
  const lines = outcomes
    .filter(({ row }) => row.remoteTask !== undefined)
    .map(({ row, result }) => {
      const cell = (contestant, ...figures) =>
        figures
          .flatMap((figure) => result.figures[contestant]?.[figure] ?? [])
          .map(formatSamples)
          .join(', ');
      return [
        row.remoteTask,
        cell('epserde', 'requests'),
        cell('epserde', 'round trips'),
        ...['epserde', 'hyparquet'].map((name) => cell(name, 'time', 'fetched')),
        cell('download', 'time'),
      ];
    });
  const headings = ['To get', 'Requests', 'Round trips', 'epserde', 'hyparquet', 'Download'];
  return formatTable([headings, ...lines]);
}
