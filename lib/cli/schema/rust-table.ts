// Reading a mapped table in Rust: its rows, and the values of each column. The stored types do not
// say what a column holds, as bytes may be booleans, so each table gets code of its own.

import type { ChoiceShape } from '../../codec/shape/shape.js';
import {
  type Layout,
  type LayoutOf,
  type RecordLayout,
  STRINGS,
  SUM_STRIDE,
  type UnionLayout,
} from '../../extensions/table/layout.js';
import type { ColumnPlan, TablePlan } from '../../extensions/table/plan.js';
import type { Description, Scalar, Struct } from '../../types/description.js';
import { isDerived } from '../../types/properties.js';
import { spellTuple } from '../../types/type-name.js';
import type { Speller } from './rust-speller.js';
import { bracketed, indented } from './source-text.js';

const INDENT = '    ';

const fieldOf = (type: Description, position: number): Description =>
  (type as Struct).fields[position]!.type;

const INTEGERS = fieldOf(STRINGS.stored, 0);
const LENGTHS = fieldOf(STRINGS.stored, 1);

type Helper = 'bit' | 'integer' | 'span' | 'text';

/** Only those in use are written, since the types of the others may not be declared. */
const HELPERS: Record<Helper, { needs?: Helper; source(speller: Speller): string }> = {
  bit: {
    source: () => `fn bit(bits: &[u8], i: usize) -> bool {
    bits[i / 8] >> (i % 8) & 1 == 1
}`,
  },
  integer: {
    source: (
      speller,
    ) => `fn integer(column: &Mapped<'_, ${speller.spell(INTEGERS)}>, i: usize) -> Option<usize> {
    use ${speller.spell(INTEGERS)}::*;
    match column {
        U8(all) => all.get(i).map(|&n| n as usize),
        U16(all) => all.get(i).map(|&n| n as usize),
        U32(all) => all.get(i).map(|&n| n as usize),
    }
}`,
  },
  span: {
    needs: 'integer',
    source: (
      speller,
    ) => `fn span(lengths: &Mapped<'_, ${speller.spell(LENGTHS)}>, i: usize) -> core::ops::Range<usize> {
    let length = |k| integer(&lengths.each, k).unwrap();
    let start = lengths.sums[i / ${SUM_STRIDE}] as usize + (i - i % ${SUM_STRIDE}..i).map(length).sum::<usize>();
    start..start + length(i)
}`,
  },
  text: {
    needs: 'span',
    source: (
      speller,
    ) => `fn text<'a>(column: &Mapped<'a, ${speller.spell(STRINGS.stored)}>, i: usize) -> &'a str {
    let word = integer(&column.codes, i).unwrap_or(i);
    core::str::from_utf8(&column.text[span(&column.lengths, word)]).unwrap()
}`,
  },
};

function isText(layout: Layout): boolean {
  return layout.kind === 'nullable' ? isText(layout.inner) : layout.kind === 'strings';
}

/** Writes the readers of some tables. Each expression gives value `i` of the column at a place. */
export class TableMethods {
  readonly #speller: Speller;
  readonly #helpers = new Set<Helper>();
  readonly #readers: string[] = [];

  constructor(speller: Speller) {
    this.#speller = speller;
  }

  /** The items of a module. */
  source(): string {
    const helpers = [...this.#helpers].map((name) => HELPERS[name].source(this.#speller));
    const mapped = "type Mapped<'a, T> = epserde::prelude::DeserType<'a, T>;";
    return [mapped, ...this.#readers, ...helpers].join('\n\n');
  }

  add(name: string, table: Description, plan: TablePlan): void {
    const row = this.#speller.spell(plan.row);
    const methods = [
      `pub fn len(self) -> usize {
    self.0.ends.last().map_or(0, |&end| end as usize)
}`,
      `pub fn is_empty(self) -> bool {
    self.len() == 0
}`,
      `/// A copy of one row.
pub fn get(self, row: usize) -> Option<${row}> {
    let position = self.0.ends.partition_point(|&end| end as usize <= row);
    let (batch, i) = (self.0.batches.get(position)?, row - self.start(position));
    Some(${indented(this.#value(plan.layout, 'batch'), INDENT).trimStart()})
}`,
      `pub fn iter(self) -> impl Iterator<Item = ${row}> + 'a {
    (0..).map_while(move |row| self.get(row))
}`,
      ...plan.columns.map((column) => this.#column(plan, column)),
      `fn start(self, batch: usize) -> usize {
    batch.checked_sub(1).map_or(0, |before| self.0.ends[before] as usize)
}`,
      `/// The batch of each row, and its position there.
fn places(self) -> impl Iterator<Item = (usize, usize)> + 'a {
    let length = move |batch| self.0.ends[batch] as usize - self.start(batch);
    (0..self.0.ends.len()).flat_map(move |batch| (0..length(batch)).map(move |i| (batch, i)))
}`,
    ];
    this.#readers
      .push(`/// The rows and columns of a mapped table. A damaged one may make its methods panic.
#[derive(Clone, Copy)]
pub struct ${name}<'a>(pub &'a Mapped<'a, ${this.#speller.spell(table)}>);

impl<'a> ${name}<'a> {
${indented(methods.join('\n\n'), INDENT)}
}`);
  }

  /** Strings are borrowed from the file, and other values are copies. */
  #column({ row }: TablePlan, { layout, position }: ColumnPlan): string {
    const { name, type } = row.fields[position]!;
    const borrowed = (inner: Layout): string =>
      inner.kind === 'nullable' ? `Option<${borrowed(inner.inner)}>` : "&'a str";
    const item = isText(layout) ? borrowed(layout) : this.#speller.spell(type);
    const value = this.#value(layout, `batch.${name}`, isText(layout));
    return `pub fn column_${name.replace(/^r#/, '')}(self) -> impl Iterator<Item = ${item}> + 'a {
    self.places().map(move |(position, i)| {
        let batch = &self.0.batches[position];
${indented(value, INDENT.repeat(2))}
    })
}`;
  }

  #call(helper: Helper, column: string): string {
    for (let next: Helper | undefined = helper; next; next = HELPERS[next].needs)
      this.#helpers.add(next);
    return `${helper}(${helper === 'bit' ? '' : '&'}${column}, i)`;
  }

  #value(layout: Layout, column: string, borrows: boolean = false): string {
    switch (layout.kind) {
      case 'numbers':
        return scalar(layout.type, column);
      case 'booleans':
        return this.#call('bit', column);
      case 'strings':
        return this.#call('text', column) + (borrows ? '' : '.into()');
      case 'empty':
        return this.#empty(layout.shape.type);
      case 'names':
        return this.#match(column, layout.shape, () => '');
      case 'nullable': {
        const isSome = `${column}.valid.is_empty() || ${this.#call('bit', `${column}.valid`)}`;
        return `(${isSome}).then(|| ${this.#value(layout.inner, `${column}.values`, borrows)})`;
      }
      case 'list':
        return this.#list(layout, column);
      case 'record':
        return this.#record(layout, column);
      case 'union':
        return this.#union(layout, column);
      case 'converted':
        return this.#value(layout.inner, column);
    }
  }

  #empty(type: Description): string {
    if (isDerived(type)) return `${this.#speller.pathTo(type)} {}`;
    if (type.kind === 'phantom') return 'core::marker::PhantomData';
    return type.kind === 'rangeFull' ? '..' : '()';
  }

  #list({ shape, inner }: LayoutOf<'list'>, column: string): string {
    const span = this.#call('span', `${column}.lengths`);
    const item = this.#value(inner, `${column}.items`);
    if (shape.length === null) return `${span}.map(|i| ${item}).collect()`;
    return `core::array::from_fn(|k| ${span}.start + k).map(|i| ${item})`;
  }

  #members({ stored, members }: RecordLayout, column: string): [name: string, value: string][] {
    return (stored as Struct).fields.map(({ name }, i) => [
      name,
      this.#value(members[i]!, `${column}.${name}`),
    ]);
  }

  #braces(layout: RecordLayout, column: string): string {
    const fields = this.#members(layout, column).map(([name, value]) => `${name}: ${value}`);
    return bracketed(' {', fields, '}', INDENT);
  }

  #record(layout: RecordLayout, column: string): string {
    const { type } = layout.shape;
    if (isDerived(type)) return this.#speller.pathTo(type) + this.#braces(layout, column);
    const values = (): string[] => this.#members(layout, column).map(([, value]) => value);
    if (type.kind !== 'range') return spellTuple(values());
    if (type.name !== 'RangeInclusive')
      return `core::ops::${type.name}${this.#braces(layout, column)}`;
    return `core::ops::RangeInclusive::new(${values().slice(0, 2).join(', ')})`;
  }

  #union({ shape, payloads }: UnionLayout, column: string): string {
    const fields = (i: number): string => {
      const payload = payloads[i];
      if (!payload) return '';
      const isOwn = payload.kind === 'record' && payload.shape.type === shape.type;
      const place = `${column}.v${i}`;
      return isOwn ? this.#braces(payload, place) : `(${this.#value(payload, place)})`;
    };
    return this.#match(`${column}.tags`, shape, fields, `${column}.positions`);
  }

  /** With `positions`, a variant's fields are read at the position of its payload. */
  #match(
    tags: string,
    { type, alternatives }: ChoiceShape,
    fields: (i: number) => string,
    positions?: string,
  ): string {
    const arms = alternatives.map(({ key }, i) => {
      const variant = `${this.#enumPath(type)}::${type.kind === 'enum' ? type.variants[i]!.name : key}`;
      return `(${i}, ${positions ? 'i' : '_'}) => ${variant}${fields(i)}`;
    });
    const position = positions ? `${this.#call('integer', positions)}.unwrap()` : 'i';
    const head = `match (${this.#call('integer', tags)}.unwrap(), ${position}) {`;
    return bracketed(head, [...arms, '_ => panic!("a column is damaged")'], '}', INDENT);
  }

  #enumPath(type: Description): string {
    if (isDerived(type)) return this.#speller.pathTo(type);
    const { name } = type as { name: string };
    return name === 'Option' || name === 'Result' ? name : `core::ops::${name}`;
  }
}

function scalar({ name, nonZero }: Scalar, column: string): string {
  let value = `${column}[i]`;
  if (name === 'char') return `char::from_u32(${value}).unwrap()`;
  if (name.endsWith('128'))
    value = `(${column}[2 * i + 1] as ${name}) << 64 | ${column}[2 * i] as ${name}`;
  return nonZero ? `core::num::NonZero::new(${value}).unwrap()` : value;
}
