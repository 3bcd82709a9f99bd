import { nodeOf } from './environment.js';
import { describeRow, figureTable, growthTable, targetTable } from './tables.js';

export function formatTable([headings, ...lines]) {
  const rule = headings.map(() => '---');
  return [headings, rule, ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function describeEnvironments(outcomes) {
  const environments = [...new Set(outcomes.map(({ result }) => result.environment))];
  if (environments.length === 1) return [`Measured on ${environments[0]}`];
  return environments.map((environment) => {
    const names = outcomes
      .filter(({ result }) => result.environment === environment)
      .map(({ row, result }) => `\`${row.name}\`${result.base ? ' (scaled)' : ''}`);
    return `${names.join(', ')}: measured on ${environment}`;
  });
}

function describeRounds({ figures }) {
  const own = Object.values(figures).flatMap(Object.values);
  const rounds = Math.max(...own.map(({ samples }) => samples.length));
  return rounds === 1 ? '1 round' : `${rounds} rounds`;
}

const describeFigures = ({ row, result }) => [
  `### ${row.name}${row.isJob ? ` on Node ${nodeOf(result)}` : ''}`,
  `${describeRow(row, result)}, ${describeRounds(result)}.`,
  formatTable(figureTable(result)),
  ...result.notes,
];

/** The whole of results.md. */
export function formatResults(usual, scaled) {
  const blocks = [
    '# Benchmark results',
    '`npm run bench -- --publish` writes this page from `results.json`. [README.md](README.md#method) has the method.',
    ...describeEnvironments([...usual, ...scaled]),
  ];
  if (usual.length > 0) {
    blocks.push(
      '## Targets',
      formatTable(targetTable(usual)),
      '## Figures',
      ...usual.flatMap(describeFigures),
    );
  }
  if (scaled.length > 0) {
    blocks.push(
      '## At larger sizes',
      'How each figure grew with the size. A time for each query should stay near 1×. These figures are rough: they may have one round, and come from another processor of the same family.',
      formatTable(growthTable(scaled)),
    );
    blocks.push(
      ...scaled.flatMap(({ row, result }) =>
        result.notes.map((note) => `- \`${row.name}\`: ${note}`),
      ),
    );
  }
  return blocks.join('\n\n');
}
