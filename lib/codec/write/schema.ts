import { paddingTo } from '../../types/c-layout.js';
import { valueTypeName } from '../../types/type-name.js';
import type { Output } from '../bytes/output.js';
import type { ChoiceShape, Shape } from '../shape/shape.js';

/** One thing that was written, as Rust's `SchemaRow` has it. */
export interface SchemaRow {
  /** The path, such as `ROOT.points.len`. */
  readonly field: string;
  /** Where it begins, in bytes from the start of the header. */
  readonly offset: number;
  /** What a run of zero-copy values is padded to; 1 for padding, and 0 for anything else. */
  readonly align: number;
  /** Its length in bytes. */
  readonly size: number;
  /** Rust's name of the type. */
  readonly ty: string;
}

function csvCell(text: string): string {
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Where each part of a value was written. */
export class Schema {
  /** In the order of the bytes, parents before their children. */
  readonly rows: readonly SchemaRow[];

  constructor(rows: readonly SchemaRow[]) {
    this.rows = rows;
  }

  /** The rows as Rust's `Schema::to_csv` prints them. */
  toCsv(): string {
    const lines = this.rows.map(
      ({ field, offset, align, size, ty }) =>
        `${field},${offset},${align},${size},${csvCell(ty)}\n`,
    );
    return `field,offset,align,size,ty\n${lines.join('')}`;
  }
}

/** Hears of each row once its size is known, so of children first. `order` counts parents first. */
export type RowListener = (row: SchemaRow, order: number) => void;

/** Turns what a writer does into rows. */
export class RowRecorder {
  readonly #output: Output;
  readonly #listener: RowListener;
  readonly #open: { field: string; offset: number; ty: string; order: number }[] = [];
  #count = 0;

  constructor(output: Output, listener: RowListener) {
    this.#output = output;
    this.#listener = listener;
  }

  enter(label: string, ty: string): void {
    this.#open.push({
      field: this.#path(label),
      offset: this.#output.offset,
      ty,
      order: this.#count++,
    });
  }

  leave(): void {
    const { field, offset, ty, order } = this.#open.pop()!;
    this.#listener({ field, offset, align: 0, size: this.#output.offset - offset, ty }, order);
  }

  length(offset: number): void {
    this.#add({ field: this.#path('len'), offset, align: 0, size: 8, ty: 'usize' });
  }

  /** Records the tag that was just written. */
  tag({ type, tagSize: size }: ChoiceShape): void {
    const [label, ty] = type.kind === 'enum' ? ['tag', 'usize'] : ['Tag', 'u8'];
    this.#add({ field: this.#path(label), offset: this.#output.offset - size, align: 0, size, ty });
  }

  /** Records the inside of a string, an image or a vector of images just written from `start`. */
  describe(shape: Shape, start: number): void {
    if (shape.kind === 'padded')
      return this.images(start, shape.padUnit, valueTypeName(shape.type));
    if (shape.kind === 'string') return this.text(start);
    if (shape.kind !== 'list') return;
    this.length(start);
    this.images(start + 8, shape.padUnit, valueTypeName(shape.item.type));
  }

  text(start: number): void {
    this.length(start);
    this.images(start + 8, 1, 'u8');
  }

  /** Records the padding and the images just written from `start`. */
  images(start: number, align: number, ty: string): void {
    const padding = paddingTo(align, start);
    if (padding > 0) {
      this.#add({
        field: 'PADDING',
        offset: start,
        align: 1,
        size: padding,
        ty: `[u8; ${padding}]`,
      });
    }
    const offset = start + padding;
    this.#add({ field: this.#path('zero'), offset, align, size: this.#output.offset - offset, ty });
  }

  #add(row: SchemaRow): void {
    this.#listener(row, this.#count++);
  }

  #path(label: string): string {
    const parent = this.#open.at(-1);
    return parent === undefined ? label : `${parent.field}.${label}`;
  }
}
