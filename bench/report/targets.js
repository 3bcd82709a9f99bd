import { median } from '../harness/statistics.js';
import { formatAmount, formatNumber } from './units.js';

function medianOf(result, contestant, figure) {
  const entry = result.figures[contestant]?.[figure];
  return entry && { name: contestant, value: median(entry.samples), unit: entry.unit };
}

/** The best of the rivals, if all of them ran. */
export function bestRival(result, { against, figure, theirFigure = figure }) {
  const rivals = [against].flat().map((name) => medianOf(result, name, theirFigure));
  return rivals.includes(undefined) ? undefined : rivals.toSorted((a, b) => a.value - b.value)[0];
}

/** `load` is our cost over the cost allowed, so a target is met up to 1. */
function compare(target, ours, rival, size) {
  const amount = (value) => formatAmount(value, ours.unit);
  const { limit, fasterBy, atMost } = target;
  if (limit !== undefined) {
    const allowed = typeof limit === 'function' ? limit(size) : limit;
    return {
      measured: amount(ours.value),
      goal: `≤ ${amount(allowed)}`,
      load: ours.value === 0 ? 0 : ours.value / allowed,
    };
  }
  const ratio = ours.value / rival.value;
  if (fasterBy !== undefined) {
    const measured = `${formatNumber(1 / ratio)}× as fast`;
    return { measured, goal: `≥ ${fasterBy}×`, load: ratio * fasterBy };
  }
  const measured = `${formatNumber(ratio)}×`;
  return atMost === undefined
    ? { measured }
    : { measured, goal: `≤ ${atMost}×`, load: ratio / atMost };
}

function judge(target, result) {
  const { figure, of = 'epserde', against, theirFigure } = target;
  const ours = medianOf(result, of, figure);
  const rival = against && bestRival(result, target);
  const subject = of === 'epserde' ? figure : `${figure} (${of})`;
  if (!ours || (against && !rival)) return { label: subject, verdict: 'not run' };
  const rivalName = [rival?.name, theirFigure].filter(Boolean).join(' ');
  const comparison = compare(target, ours, rival, result.size);
  const { load } = comparison;
  return {
    ...comparison,
    label: rival ? `${subject} against ${rivalName}` : subject,
    verdict: load === undefined ? 'no target' : load <= 1 ? 'met' : 'missed',
  };
}

export const judgeTargets = (row, result) => row.targets.map((target) => judge(target, result));

/** The targets that some rows share, judged on the geometric mean of those rows' ratios. */
export function judgeMeans(outcomes) {
  const targets = new Set(outcomes.flatMap(({ row }) => row.meanTargets ?? []));
  return [...targets].flatMap((target) => {
    const { figure, against } = target;
    const sharing = outcomes.filter(({ row }) => row.meanTargets?.includes(target));
    const ratios = sharing.map(
      ({ result }) => medianOf(result, 'epserde', figure)?.value / bestRival(result, target)?.value,
    );
    const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
    if (Number.isNaN(mean)) return [];
    const comparison = compare(target, { value: mean }, { value: 1 });
    return {
      ...comparison,
      name: `${sharing[0].row.name.split('-')[0]}, mean of ${sharing.length}`,
      label: `${figure} against ${against}`,
      verdict: comparison.load <= 1 ? 'met' : 'missed',
    };
  });
}
