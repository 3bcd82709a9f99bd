import { judgeTargets } from './targets.js';

const [WIDTH, TOP, LINE] = [1000, 64, 18];
const [AXIS, PIXELS_PER_DOUBLING, MAX_DOUBLINGS] = [640, 44, 3];
const COLOURS = { met: '#2b7bba', missed: '#d9541e' };

const escape = (words) => words.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const text = (x, y, anchor, words) =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${escape(words)}</text>`;

function xOf(load) {
  const doublings = Math.log2(Math.max(load, 2 ** -MAX_DOUBLINGS));
  return Math.round(AXIS + PIXELS_PER_DOUBLING * Math.min(doublings, MAX_DOUBLINGS));
}

function drawGridLine(load, label, bottom) {
  const x = xOf(load);
  const line = `<path d="M${x} ${TOP - 6}V${bottom}" stroke="${load === 1 ? '#222' : '#ddd'}"/>`;
  return line + text(x, TOP - 12, 'middle', label);
}

function drawBar({ name, label, measured, goal, load, verdict }, index) {
  const y = TOP + index * LINE;
  const x = xOf(load);
  const box = `x="${Math.min(x, AXIS)}" y="${y}" width="${Math.max(1, Math.abs(x - AXIS))}" height="12"`;
  return [
    text(xOf(0) - 12, y + 10, 'end', `${name}: ${label}`),
    `<rect ${box} fill="${COLOURS[verdict]}"/>`,
    text(xOf(Infinity) + 12, y + 10, 'start', `${measured} (${goal})`),
  ].join('');
}

/** One bar for each target, on a logarithmic scale. Those to the left of the axis are met. */
export function drawChart(outcomes) {
  const bars = outcomes
    .flatMap(({ row, result }) =>
      judgeTargets(row, result).map((target) => ({ ...target, name: row.name })),
    )
    .filter(({ load }) => load !== undefined);
  const bottom = TOP + bars.length * LINE;
  const grid = {
    '≤ 1/8': 1 / 8,
    '1/4': 1 / 4,
    '1/2': 1 / 2,
    target: 1,
    '2×': 2,
    '4×': 4,
    '≥ 8×': 8,
  };
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 12}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${bottom + 12}" fill="#fff"/>`,
    text(
      AXIS,
      24,
      'middle',
      'Measured cost over the cost allowed: met to the left, missed to the right',
    ),
    ...Object.entries(grid).map(([label, load]) => drawGridLine(load, label, bottom)),
    ...bars.map(drawBar),
    '</svg>\n',
  ].join('\n');
}
