// Lays a report out for people.

import { formatBytes, printable } from '../../support/text.js';
import { type Paint, columnsOf } from '../terminal.js';
import { bar, formatCount } from '../units.js';
import type { FieldReport, Report } from './report.js';

const BAR_COLUMNS = 16;
const MAX_NAME_LENGTH = 40;
const MAX_TYPE_LENGTH = 36;
const MAX_ENCODING_LENGTH = 50;

type Row = [
  field: string,
  type: string,
  encoding: string,
  length: string,
  size: string,
  share: string,
  bar: string,
];

const HEADINGS: Row = ['Field', 'Type', 'Encoding', 'Length', 'Size', 'Share', ''];

/** `branch` leads to the field's own row, and `indent` to those of its fields. */
function rowsOf(field: FieldReport, totalBytes: number, branch: string, indent: string): Row[] {
  const { name, type, encoding = '', length, bytes, isEstimate, value, fields } = field;
  const mark = isEstimate ? '~' : '';
  const share = totalBytes === 0 ? 0 : bytes / totalBytes;
  const own: Row = [
    branch + printable(name || '(value)', MAX_NAME_LENGTH),
    printable(value === undefined ? type : `${type} = ${value}`, MAX_TYPE_LENGTH),
    printable(encoding, MAX_ENCODING_LENGTH),
    length === undefined ? '' : mark + formatCount(length),
    mark + formatBytes(bytes),
    `${(100 * share).toFixed(1)}%`,
    bar(share, BAR_COLUMNS),
  ];
  const inner = fields.flatMap((each, i) =>
    i === fields.length - 1
      ? rowsOf(each, totalBytes, `${indent}└─ `, `${indent}   `)
      : rowsOf(each, totalBytes, `${indent}├─ `, `${indent}│  `),
  );
  return [own, ...inner];
}

function renderTree(root: FieldReport, paint: Paint): string[] {
  const rows = [HEADINGS, ...rowsOf(root, root.bytes, '', '')];
  const widths = HEADINGS.map((_, i) =>
    rows.reduce((most, row) => Math.max(most, columnsOf(row[i]!)), 0),
  );
  const hasEncodings = rows.slice(1).some((row) => row[2] !== '');
  return rows.map((row) => {
    const cells = row.slice(0, -1).flatMap((cell, i) => {
      if (i === 2 && !hasEncodings) return [];
      const padding = ' '.repeat(widths[i]! - columnsOf(cell));
      return i < 3 ? cell + padding : padding + cell;
    });
    if (row === HEADINGS) return paint('bold', cells.join('  '));
    return `${cells.with(1, paint('dim', cells[1]!)).join('  ')}  ${paint('cyan', row[6])}`.trimEnd();
  });
}

function trailerFact({ trailer, brokenTrailerAt }: Report): string {
  if (trailer !== null) return `${formatBytes(trailer.bytes)} (${trailer.holds.join(', ')})`;
  return brokenTrailerAt === undefined
    ? 'none'
    : `cut short or damaged, from byte ${brokenTrailerAt}`;
}

export function render(report: Report, paint: Paint): string {
  const { root } = report;
  const facts: [string, string][] = [
    ['File', `${printable(report.file, 1000)}, ${formatBytes(report.bytes)}`],
    ['Format', `ε-serde ${report.format}${report.usizeSize === 4 ? ', 32-bit' : ''}`],
    ['Type', printable(report.typeName, 2000)],
    ['Trailer', trailerFact(report)],
  ];
  if (root === null) {
    facts.push(
      ['Header', formatBytes(report.headerBytes)],
      ['Type hash', report.typeHash],
      ['Align hash', report.alignHash],
    );
  }
  const width = Math.max(...facts.map(([name]) => name.length));
  const lines = facts.map(([name, fact]) => `${paint('bold', name.padEnd(width))}  ${fact}`);
  return `${[...lines, ...(root === null ? [] : ['', ...renderTree(root, paint)])].join('\n')}\n`;
}
