// From a type and a value to a header, a body and perhaps a trailer.

import { bytesOfText } from '#platform';
import { IndexBuilder } from '../codec/bytes/index-builder.js';
import { Output, type Sink } from '../codec/bytes/output.js';
import type { Streams } from '../codec/write/item-source.js';
import { type RowListener, RowRecorder } from '../codec/write/schema.js';
import { StepWriter } from '../codec/write/write-steps.js';
import { writerOf } from '../codec/write/write.js';
import { failure } from '../support/errors.js';
import { OPTIONS, checkOptions } from '../support/options.js';
import { type Steps, runToEnd } from '../support/steps.js';
import type { Description } from '../types/description.js';
import { storedFormOf } from './stored-form.js';
import { SummingSink } from './trailer/block-sums.js';
import { printType } from './trailer/print-type.js';
import { sectionsOf } from './trailer/sections.js';
import { buildTrailer } from './trailer/trailer.js';
import type { StoredForm } from './write-header.js';

/** How a value is serialized. */
export interface SerializeOptions {
  /** Adds the type, an index and checksums after the value. On for files, and otherwise off. */
  trailer?: boolean | undefined;
  /**
   * The version of the Rust crate that must read the result. The default is `'0.13'`, except that the
   * type of an older sux has the one that it reads.
   */
  format?: string | undefined;
}

/** A type with checked options: all that can be refused before a byte is written. */
export interface Job {
  readonly form: StoredForm;
  /** The trailer's description of the type; `null` for no trailer. */
  readonly typeText: Uint8Array | null;
}

export function prepare(
  type: Description,
  options: SerializeOptions,
  call: 'serialize' | 'store' | 'storeAsync',
): Job {
  checkOptions(options, OPTIONS[call]);
  const ownFormat = type.kind === 'transform' ? type.format : undefined;
  const { trailer = call !== 'serialize', format = ownFormat } = options;
  return {
    form: storedFormOf(type, format),
    typeText: trailer ? bytesOfText(printType(type)) : null,
  };
}

function begin({ form, typeText }: Job, value: unknown, sink: Sink): Output {
  // It would pass for a struct whose optional fields are all missing.
  if (value instanceof Promise)
    throw failure('INVALID_VALUE', 'the value is a promise; await it first');
  if (typeText === null) return new Output(sink, null);
  return new Output(new SummingSink(sink), form.shape.height > 0 ? new IndexBuilder() : null);
}

/** Returns the number of bytes written. */
function end({ form, typeText }: Job, output: Output, sink: Sink): number {
  output.flush();
  output.release();
  let size = output.offset;
  if (typeText === null) return size;
  const sums = (output.sink as SummingSink).finish();
  const sections = sectionsOf(size, sums, typeText, output.index?.finish());
  for (const piece of buildTrailer(form.header, size, sections)) {
    if (piece.length > 0) sink.write(piece);
    size += piece.length;
  }
  return size;
}

export function encode(job: Job, value: unknown, sink: Sink): number {
  const { header, shape } = job.form;
  const output = begin(job, value, sink);
  output.writeBytes(header, header.length);
  writerOf(shape)(output, value);
  return end(job, output, sink);
}

function writeHeaderRows({ headerFields }: StoredForm, output: Output, rows: RowRecorder): void {
  for (const { label, ty, bytes } of headerFields) {
    const start = output.offset;
    rows.enter(label, ty);
    output.writeBytes(bytes, bytes.length);
    if (ty.startsWith('[')) rows.images(start, 1, ty);
    else if (label === 'TYPE_NAME') rows.text(start);
    rows.leave();
  }
}

/** Writes with pauses, and takes streams for vectors. */
export function* encodeInSteps(
  job: Job,
  value: unknown,
  sink: Sink,
  streams: Streams,
): Steps<number> {
  const { header, shape } = job.form;
  const output = begin(job, value, sink);
  output.writeBytes(header, header.length);
  yield* new StepWriter(output, null, streams).named('ROOT', shape, value);
  return end(job, output, sink);
}

/** Writes, and tells the listener where each part went. */
export function encodeWithRows(
  job: Job,
  value: unknown,
  sink: Sink,
  listener: RowListener,
): number {
  const output = begin(job, value, sink);
  const rows = new RowRecorder(output, listener);
  writeHeaderRows(job.form, output, rows);
  runToEnd(new StepWriter(output, rows, null).named('ROOT', job.form.shape, value));
  return end(job, output, sink);
}
