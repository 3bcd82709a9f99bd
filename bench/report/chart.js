// The chart of the jobs: a panel for each job and size, and in it a bar for each contestant and Node.
import { SIZES } from './jobs.js';

const [WIDTH, MARGIN, TOP] = [880, 16, 62];
const [PANEL_LEFTS, LONGEST_BAR] = [[150, 520], 280];
const [BAR, GAP, HEADING] = [11, 5, 32];

/** For the newest Node, and for the older ones. */
const [OURS, THEIRS] = [
  ['#1667ad', '#8fbde6'],
  ['#6b7280', '#c8ccd3'],
];

const escape = (words) => words.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const text = (x, y, words, style = '') => `<text x="${x}" y="${y}"${style}>${escape(words)}</text>`;
const bar = (x, y, width, colour) =>
  `<rect x="${x}" y="${y}" width="${Math.max(1, Math.round(width))}" height="${BAR - 1}" fill="${colour}"/>`;

const [BOLD, SMALL, AT_END] = [' font-weight="bold"', ' font-size="10"', ' text-anchor="end"'];

const lineHeight = (nodes) => nodes.length * BAR + GAP;
const colourOf = (colours, node, nodes) => colours[node === nodes.at(-1) ? 0 : 1];

function drawPanel({ contestants, amountOf }, size, nodes, top) {
  const left = PANEL_LEFTS[size];
  const bars = contestants.flatMap((contestant, line) =>
    nodes.map((node, i) => ({
      amount: amountOf(contestant, size, node),
      y: top + line * lineHeight(nodes) + i * BAR,
      colour: colourOf(line === 0 ? OURS : THEIRS, node, nodes),
    })),
  );
  const most = Math.max(...bars.map(({ amount }) => amount.value ?? 0));
  return bars.map(({ amount, y, colour }) => {
    if (!amount.value) return text(left, y + BAR - 2, amount.text, SMALL);
    const width = Math.round((LONGEST_BAR * amount.value) / most);
    return bar(left, y, width, colour) + text(left + width + 5, y + BAR - 2, amount.text, SMALL);
  });
}

function drawJob(job, nodes, top) {
  const barsTop = top + 8;
  const names = job.contestants.map((name, line) =>
    text(PANEL_LEFTS[0] - 8, barsTop + (line + 0.5) * lineHeight(nodes) + 1, name, AT_END),
  );
  const panels = SIZES.flatMap((_, size) => drawPanel(job, size, nodes, barsTop));
  return [text(MARGIN, top, job.title, BOLD), ...names, ...panels];
}

function drawLegend(nodes) {
  const keys = nodes.map((node, i) => {
    const x = PANEL_LEFTS[1] + 100 * i;
    const swatches = [OURS, THEIRS].map((colours, k) =>
      bar(x + 11 * k, 11, 10, colourOf(colours, node, nodes)),
    );
    return swatches.join('') + text(x + 27, 20, `Node ${node}`);
  });
  const headings = SIZES.map((heading, size) =>
    text(PANEL_LEFTS[size], 44, heading, ' font-style="italic"'),
  );
  return [
    text(MARGIN, 20, 'Shorter is better. Each group of bars has its own scale.'),
    ...keys,
    ...headings,
  ];
}

export function drawChart({ nodes, jobs }) {
  const parts = drawLegend(nodes);
  let top = TOP + 4;
  for (const job of jobs) {
    parts.push(...drawJob(job, nodes, top));
    top += job.contestants.length * lineHeight(nodes) + HEADING;
  }
  const height = top - MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}
