// A table's rows of the report: its columns and indexes, in place of the vectors that store them.

import type { Layout } from '../../extensions/table/layout.js';
import type { TablePlan } from '../../extensions/table/plan.js';
import type { PathStep } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import type { Tally } from './measure.js';

/** A column, or a part of one that is a column too. */
export interface Column {
  readonly step: PathStep;
  /** How many levels of lists separate it from its parent column. */
  readonly listDepth: number;
  readonly type: Description;
  readonly encoding: string;
  /** `undefined` in a table with no rows. */
  readonly tally: Tally | undefined;
  readonly parts: readonly Column[];
}

const WIDTHS = { U8: 8, U16: 16, U32: 32 } as const;

export function partOf(tally: Tally | undefined, ...steps: PathStep[]): Tally | undefined {
  return steps.reduce((outer, step) => outer?.fields.get(step), tally);
}

/** The widths that some batches' `Integers` have, each with its number of them. */
function countsByWidth(integers: Tally | undefined): [bits: number, count: number][] {
  return Object.entries(WIDTHS)
    .map(([tag, bits]): [number, number] => [bits, partOf(integers, tag)?.length ?? 0])
    .filter(([, count]) => count > 0);
}

function codes(integers: Tally | undefined): string {
  const widths = countsByWidth(integers).map(([bits]) => bits);
  return widths.length === 0 ? 'codes' : `${widths.join('/')}-bit codes`;
}

/** Each batch has a dictionary or not, as suits it. */
function stringsEncoding(strings: Tally | undefined): string {
  const coded = countsByWidth(partOf(strings, 'codes'));
  if (coded.length === 0) return 'plain';
  const isAlways = partOf(strings, 'codes', 'U8')?.hasEmpty !== true;
  return `dictionary${isAlways ? '' : ' or plain'}, ${codes(partOf(strings, 'codes'))}`;
}

function encodingOf(layout: Layout, tally: Tally | undefined): string {
  switch (layout.kind) {
    case 'numbers':
      return 'plain';
    case 'booleans':
    case 'empty':
      return 'bits';
    case 'strings':
      return stringsEncoding(tally);
    case 'names':
      return codes(tally);
    case 'nullable': {
      const inner = encodingOf(layout.inner, partOf(tally, 'values'));
      return partOf(tally, 'valid')?.length ? `${inner}, null bits` : inner;
    }
    case 'list':
      return `lists of ${encodingOf(layout.inner, partOf(tally, 'items'))}`;
    case 'record':
      return 'fields';
    case 'union':
      return 'variants';
    case 'converted':
      // The fields of a map or of eps.any are its own encoding.
      return layout.inner.kind === 'record' && layout.shape.type.role !== undefined
        ? layout.shape.type.role
        : encodingOf(layout.inner, tally);
  }
}

function partsOf(layout: Layout, tally: Tally | undefined, listDepth: number): Column[] {
  const column = (step: PathStep, type: Description, inner: Layout, own?: Tally): Column => ({
    step,
    listDepth,
    type,
    encoding: encodingOf(inner, own),
    tally: own,
    parts: partsOf(inner, own, 0),
  });
  if (layout.kind === 'list') return partsOf(layout.inner, partOf(tally, 'items'), listDepth + 1);
  if (layout.kind === 'record') {
    return layout.shape.members.map(({ key, shape }, i) =>
      column(key, shape.type, layout.members[i]!, partOf(tally, key)),
    );
  }
  if (layout.kind !== 'union') return [];
  // An option's payload shares the option's row.
  if (layout.shape.form !== 'tagged')
    return partsOf(layout.payloads[1]!, partOf(tally, 'v1'), listDepth);
  return layout.shape.alternatives.flatMap(({ key, payload }, i) =>
    payload ? [column(key, payload.type, layout.payloads[i]!, partOf(tally, `v${i}`))] : [],
  );
}

/** `table` is the tally of the stored struct. */
export function columnsOf({ layout }: TablePlan, table: Tally): Column[] {
  return partsOf(layout, partOf(table, 'batches'), table.listDepth + 1);
}
