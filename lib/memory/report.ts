import { INSPECT } from '../support/inspect.js';
import { formatBytes } from '../support/text.js';
import type { Account } from './account.js';

/**
 * What a value holds, part by part. It is data, and `console.log` and `String` print it as a tree.
 * Bytes in buffers are exact; those of objects, arrays and strings are estimates.
 */
export class MemReport {
  /** The line's label, safe to print: `title`, `["a b"]`, `[2]`, or `[*]` for all of the items. */
  readonly name: string;
  /** The property or the position, as it is. The root and a line such as `[*]` have none. */
  readonly key: string | number | symbol | undefined;
  /** The class or the primitive type, or `'mixed'` for values of several. */
  readonly kind: string;
  /** How many values the line stands for: 1, except at and below a line such as `[*]`. */
  readonly count: number;
  /** Their items or characters in all, where they have any. */
  readonly length: number | undefined;
  /** `heapBytes + mappedBytes`. All three include the children's. */
  readonly bytes: number;
  /** Bytes on V8's heap and in ordinary buffers. */
  readonly heapBytes: number;
  /** Bytes of mappings, whether or not their pages have been read. */
  readonly mappedBytes: number;
  /** `bytes` as a part of the root's, from 0 to 1. */
  readonly share: number;
  /** Some of what the line stands for was met before, and is counted there only. */
  readonly isShared: boolean;
  /** The parts. Their sum leaves out the value's own bytes. */
  readonly children: readonly MemReport[];

  /** @internal */
  constructor(account: Account, total: number) {
    const children = account.children
      .filter((child) => child.count > 0)
      .map((child) => new MemReport(child, total));
    this.name = account.name;
    this.key = account.key;
    this.kind = account.kind;
    this.count = account.count;
    this.length = account.length;
    this.heapBytes = children.reduce((sum, child) => sum + child.heapBytes, account.heapBytes);
    this.mappedBytes = children.reduce(
      (sum, child) => sum + child.mappedBytes,
      account.mappedBytes,
    );
    this.bytes = this.heapBytes + this.mappedBytes;
    this.share = total === 0 ? 0 : this.bytes / total;
    this.isShared = account.isShared;
    this.children = children;
  }

  /** The tree as a table, with a line for each part. */
  toString(): string {
    return printReport(this);
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

const COLUMN_WIDTH = 11;

function printBytes(bytes: number): string {
  return bytes === 0 ? '-' : formatBytes(bytes);
}

function row(share: string, mapped: string, heap: string, label: string): string {
  const figures = share.padStart(6) + mapped.padStart(COLUMN_WIDTH) + heap.padStart(COLUMN_WIDTH);
  return `${figures}  ${label}`.trimEnd();
}

function labelOf({ name, kind, count, length, isShared }: MemReport): string {
  const value =
    count > 1 ? `${count} × ${kind}` : length === undefined ? kind : `${kind}(${length})`;
  return `${name === '' ? '' : `${name}: `}${value}${isShared ? ', shared' : ''}`;
}

/** Names come last, so that no width of theirs can upset the columns. */
function printReport(root: MemReport): string {
  const rows = [row('share', 'mapped', 'heap', '')];
  const add = (line: MemReport, branch: string, indent: string): void => {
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
