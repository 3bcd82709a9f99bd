// What inspect knows of a file. With --json, it prints this as it is.

import { MemorySource, type Source } from '../../codec/bytes/source.js';
import { type Binding, type TypeFinder, bind } from '../../format/bind.js';
import { checkEnd } from '../../format/decode.js';
import { USIZE_SIZE, findHeader, parseHeader } from '../../format/header.js';
import { OpenSource } from '../../format/open.js';
import { findOpeningMark, hasMarkAt } from '../../format/trailer/broken-trailer.js';
import { type Trailer, findFrame, findSection, findTrailer } from '../../format/trailer/trailer.js';
import { withFile } from '../../node/files/file-source.js';
import { withPath } from '../../node/files/path.js';
import { mapFile } from '../../node/mapping/mapping.js';
import { reclaimAfterClose } from '../../node/mapping/reclaim.js';
import { type PathStep, isFailure, prependStep } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import { shortTypeName } from '../../types/type-name.js';
import { suxStructOf } from '../sux-types.js';
import { tablePlanOf } from '../table-plan.js';
import { type Access, LOCAL, MAX_WALKED_BYTES, type Tally, measure } from './measure.js';
import { type Column, columnsOf, partOf } from './table.js';

export interface FieldReport {
  readonly name: string;
  readonly type: string;
  /** The items of a list, a map, a table or a sux structure; inside a list, those of all its items. */
  readonly length: number | undefined;
  readonly bytes: number;
  readonly isEstimate: boolean;
  /** A single scalar, as text. */
  readonly value: string | undefined;
  /** How a table's column is stored. */
  readonly encoding?: string;
  readonly fields: readonly FieldReport[];
}

export interface Report {
  readonly file: string;
  readonly bytes: number;
  readonly format: string;
  readonly usizeSize: number;
  readonly typeName: string;
  readonly typeHash: string;
  readonly alignHash: string;
  readonly headerBytes: number;
  readonly trailer: { readonly bytes: number; readonly holds: readonly string[] } | null;
  /** Where a trailer begins that is cut short or damaged, and so is `null` above. */
  readonly brokenTrailerAt: number | undefined;
  /** `null` where the type is unknown, or the file is from a 32-bit machine. */
  readonly root: FieldReport | null;
}

const SECTIONS = [
  ['TYPE', 'type'],
  ['INDX', 'index'],
  ['SUMS', 'checksums'],
  ['TSUM', 'its own checksums'],
] as const;

export function labelOf(type: Description): string {
  const sux = suxStructOf(type);
  if (sux !== undefined) return sux.name;
  if (type.kind === 'vec') return `Vec<${labelOf(type.item)}>`;
  if (type.kind === 'standardEnum') return `${type.name}<${type.args.map(labelOf).join(', ')}>`;
  return (type.kind === 'transform' && type.label) || shortTypeName(type);
}

/** A sux structure stores its length, or wraps one that does. */
function suxLength({ fields }: Tally): number | undefined {
  // The length of a sparse PartialArray is the upper bound of its positions.
  const bound = fields.get('index')?.fields.get('ef')?.fields.get('u');
  const stored = (bound ?? fields.get('n') ?? fields.get('len') ?? fields.get('num_keys'))?.value;
  if (stored !== undefined) return Number(stored);
  const inner = [...fields.values()].find(({ type }) => suxStructOf(type) !== undefined);
  return inner && suxLength(inner);
}

function valueText({ value }: Tally): string | undefined {
  if (value === undefined) return undefined;
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (typeof value === 'string') return JSON.stringify(value);
  return Object.is(value, -0) ? '-0' : String(value);
}

function nameOf(step: PathStep, listDepth: number): string {
  const own = prependStep(step, '');
  return '[]'.repeat(listDepth) + (listDepth > 0 && !own.startsWith('[') ? '.' : '') + own;
}

function partOfTable(name: string, type: string, tally: Tally | undefined): FieldReport {
  const { bytes = 0, isEstimate = false } = tally ?? {};
  return {
    name,
    type,
    length: undefined,
    bytes: Math.round(bytes),
    isEstimate,
    value: undefined,
    fields: [],
  };
}

function describeColumn(column: Column, depth: number): FieldReport {
  const { step, listDepth, type, encoding, tally, parts } = column;
  return {
    ...partOfTable(nameOf(step, listDepth), labelOf(type), tally),
    encoding,
    fields: depth > 0 ? parts.map((part) => describeColumn(part, depth - 1)) : [],
  };
}

function describeFields(tally: Tally, depth: number): FieldReport[] {
  const { tableType, listDepth } = tally;
  const plan = tableType && tablePlanOf(tableType);
  if (!plan)
    return Array.from(tally.fields, ([step, inner]) =>
      describe(inner, nameOf(step, listDepth), depth),
    );
  return [
    ...columnsOf(plan, tally).map((column) => describeColumn(column, depth)),
    ...plan.indexed.map(({ name }) =>
      partOfTable(`(index of ${nameOf(name, 0)})`, 'Index', partOf(tally, 'indexes', name)),
    ),
  ];
}

function describe(tally: Tally, name: string, depth: number): FieldReport {
  const length = suxStructOf(tally.type) === undefined ? tally.length : suxLength(tally);
  return {
    name,
    type: labelOf(tally.type),
    length: length && Math.round(length),
    bytes: Math.round(tally.bytes),
    isEstimate: tally.isEstimate,
    value: valueText(tally),
    fields: depth > 0 ? describeFields(tally, depth - 1) : [],
  };
}

/** The value's fields, and where it seems to end; nothing where the type is unknown. */
function measured(
  source: Source,
  choice: TypeFinder,
  depth: number,
  access: Access,
): { root: FieldReport; end: number } | undefined {
  let binding: Binding | undefined;
  try {
    binding = bind(new OpenSource(source), choice);
    const input = access.inputOf(source, binding);
    const root = measure(input, binding.shape, access);
    if (binding.trailer !== undefined) checkEnd(input, binding);
    return { root: describe(root, '', depth), end: input.offset };
  } catch (error) {
    const isTypeLost =
      (isFailure(error, 'CHECKSUM') || (isFailure(error, 'TRUNCATED') && binding === undefined)) &&
      findFrame(source) === undefined;
    if (isTypeLost || isFailure(error, 'UNKNOWN_TYPE')) return undefined;
    throw error;
  }
}

function brokenTrailerAt(source: Source, valueEnd: number | undefined): number | undefined {
  if (valueEnd !== undefined && hasMarkAt(source, valueEnd)) return valueEnd;
  const isGuess = valueEnd === source.size && source.size > MAX_WALKED_BYTES;
  return valueEnd === undefined || isGuess ? findOpeningMark(source) : undefined;
}

function trailerReport(source: Source, trailer: Trailer): Report['trailer'] {
  const holds = SECTIONS.filter(([tag]) => findSection(trailer, tag)).map(([, name]) => name);
  return { bytes: source.size - trailer.bodyEnd, holds };
}

/** What the header alone tells. */
export function headerReport(source: Source, file: string): Report {
  const { major, minor, usizeSize, typeName, typeHash, alignHash, byteLength } = parseHeader(
    findHeader(source, 4),
  );
  return {
    file,
    bytes: source.size,
    format: `${major}.${minor}`,
    usizeSize,
    typeName,
    typeHash,
    alignHash,
    headerBytes: byteLength,
    trailer: null,
    brokenTrailerAt: undefined,
    root: null,
  };
}

export function reportOnSource(
  source: Source,
  file: string,
  choice: TypeFinder,
  depth: number,
  access: Access = LOCAL,
): Report {
  const trailer = findTrailer(source, findHeader(source, 4));
  const report = headerReport(source, file);
  const value =
    report.usizeSize === USIZE_SIZE ? measured(source, choice, depth, access) : undefined;
  return {
    ...report,
    trailer: trailer === undefined ? null : trailerReport(source, trailer),
    brokenTrailerAt: trailer === undefined ? brokenTrailerAt(source, value?.end) : undefined,
    root: value?.root ?? null,
  };
}

export function reportOn(path: string, choice: TypeFinder, depth: number): Report {
  return withPath(path, (given, file) =>
    withFile(given, (opened): Report => {
      // Only a file with a sound header is worth mapping.
      findHeader(opened, 4);
      // Mapped, the index costs only the pages that are looked at.
      const mapped = mapFile(opened.fd, opened.size, {});
      // It stays mapped for as long as it is in use.
      if (mapped !== undefined) reclaimAfterClose(mapped);
      const source = mapped === undefined ? opened : new MemorySource(mapped, 0, opened.size);
      return reportOnSource(source, file, choice, depth);
    }),
  );
}
