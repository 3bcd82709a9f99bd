// Prints a report as a table. Names come last, so that no width of theirs can upset the columns.

import { formatBytes } from '../support/text.js';

const COLUMN_WIDTH = 11;

interface Line {
  readonly name: string;
  readonly kind: string;
  readonly count: number;
  readonly length: number | undefined;
  readonly heapBytes: number;
  readonly mappedBytes: number;
  readonly share: number;
  readonly isShared: boolean;
  readonly children: readonly Line[];
}

function printBytes(bytes: number): string {
  return bytes === 0 ? '-' : formatBytes(bytes);
}

function row(share: string, mapped: string, heap: string, label: string): string {
  const figures = share.padStart(6) + mapped.padStart(COLUMN_WIDTH) + heap.padStart(COLUMN_WIDTH);
  return `${figures}  ${label}`.trimEnd();
}

function labelOf({ name, kind, count, length, isShared }: Line): string {
  const value =
    count > 1 ? `${count} × ${kind}` : length === undefined ? kind : `${kind}(${length})`;
  return `${name === '' ? '' : `${name}: `}${value}${isShared ? ', shared' : ''}`;
}

export function printReport(root: Line): string {
  const rows = [row('share', 'mapped', 'heap', '')];
  const add = (line: Line, branch: string, indent: string): void => {
    const { share, mappedBytes, heapBytes, children } = line;
    const percent = `${(100 * share).toFixed(1)}%`;
    rows.push(row(percent, printBytes(mappedBytes), printBytes(heapBytes), branch + labelOf(line)));
    children.forEach((child, i) => {
      const isLast = i === children.length - 1;
      add(child, indent + (isLast ? '└ ' : '├ '), indent + (isLast ? '  ' : '│ '));
    });
  };
  add(root, '', '');
  return rows.join('\n');
}
