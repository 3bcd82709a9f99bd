// The tables of a report, as rows of cells under a row of headings.
import { median, spread } from '../harness/statistics.js';
import { judgeMeans, judgeTargets } from './targets.js';
import { formatAmount, formatNumber } from './units.js';

export function formatSamples({ samples, unit }) {
  const amount = formatAmount(median(samples), unit);
  const percent = Math.round(100 * spread(samples));
  return samples.length > 1 && (unit === 'times' || percent > 0)
    ? `${amount} ±${percent}%`
    : amount;
}

export const describeRow = (row, { size }) =>
  `${row.title} (${size.toLocaleString('en')} ${row.items})`;

export function figureTable({ figures }) {
  const names = new Set(Object.values(figures).flatMap(Object.keys));
  const columns = [...names].filter((name) => name !== 'peak').concat('peak');
  return [
    ['', ...columns],
    ...Object.entries(figures).map(([contestant, own]) => [
      contestant,
      ...columns.map((name) => (own[name] ? formatSamples(own[name]) : '')),
    ]),
  ];
}

export function targetTable(outcomes) {
  const verdicts = [
    ...outcomes.flatMap(({ row, result }) =>
      judgeTargets(row, result).map((verdict) => ({ ...verdict, name: row.name })),
    ),
    ...(outcomes.length > 1 ? judgeMeans(outcomes) : []),
  ];
  return [
    ['Row', 'Figure', 'Measured', 'Target', 'Verdict'],
    ...verdicts.map(({ name, label, measured = '', goal = '', verdict }) => [
      name,
      label,
      measured,
      goal,
      verdict,
    ]),
  ];
}

function growthOf(row, { base, figures }) {
  return Object.entries(base.figures)
    .filter(
      ([contestant]) => row.contestants[contestant]?.size === undefined && contestant in figures,
    )
    .map(([contestant, usual]) => [
      contestant,
      Object.entries(figures[contestant] ?? {})
        .filter(([name]) => usual[name])
        .map(
          ([name, { samples }]) =>
            `${name} ${formatNumber(median(samples) / median(usual[name].samples))}×`,
        )
        .join(', '),
    ]);
}

/** How the figures grew from the usual size to the scaled one. */
export function growthTable(outcomes) {
  return [
    ['Row', 'Contestant', 'Size', 'Growth'],
    ...outcomes.flatMap(({ row, result }) =>
      growthOf(row, result).map(([contestant, growth]) => [
        row.name,
        contestant,
        `${formatNumber(result.size / result.base.size)}×`,
        growth,
      ]),
    ),
  ];
}
