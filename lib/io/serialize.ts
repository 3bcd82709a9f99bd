// Values to bytes, with no file.

import { uninitializedBytes } from '#platform';
import { OUTPUT_BYTES, type Sink, checkUnchanged } from '../codec/bytes/output.js';
import { Schema, type SchemaRow } from '../codec/write/schema.js';
import { type SerializeOptions, encode, encodeWithRows, prepare } from '../format/encode.js';
import { failure, invalidValue, withErrorContext } from '../support/errors.js';
import { GrowingBytes } from '../support/growing-bytes.js';
import { checkOption } from '../support/options.js';
import { Spare } from '../support/spare.js';
import { allocating, forEachPiece } from '../support/typed-arrays.js';
import type { Description } from '../types/description.js';
import type { OwnBytes } from './arguments.js';

/** Where `serializeTo` writes. */
export interface ByteWriter {
  /** Takes the next piece, whole and before it returns. It may keep `bytes`. */
  write(bytes: Uint8Array): unknown;
  /** Hears of each named part once it is serialized, so of a struct after its fields. */
  onField?(row: SchemaRow): void;
}

const spare = new Spare<GrowingBytes>();

function copyOf(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  if (length <= 4096) return new Uint8Array(bytes);
  const copy = allocating(`a buffer of ${length} bytes`, () => uninitializedBytes(length));
  copy.set(bytes);
  return copy;
}

class MemorySink implements Sink {
  /** Most values are one piece, which is then the result. */
  #first: Uint8Array | undefined;
  #all: GrowingBytes | undefined;

  write(bytes: Uint8Array): void {
    if (this.#first === undefined) {
      this.#first = copyOf(bytes);
      return;
    }
    if (this.#all === undefined) {
      this.#all = spare.take() ?? new GrowingBytes();
      this.#all.append(this.#first);
    }
    this.#all.append(bytes);
  }

  patch(offset: number, bytes: Uint8Array): void {
    (this.#all?.bytes ?? this.#first!).set(bytes, offset);
  }

  finish(): Uint8Array {
    const all = this.#all;
    if (all === undefined) return this.#first!;
    if (all.length === all.bytes.length) return new Uint8Array(all.bytes.buffer);
    const result = copyOf(all.used());
    all.length = 0;
    spare.keep(all, all.bytes.length);
    return result;
  }
}

export function serialize(type: Description, value: unknown, options: SerializeOptions): OwnBytes {
  return withErrorContext(() => {
    const sink = new MemorySink();
    encode(prepare(type, options, 'serialize'), value, sink);
    return sink.finish() as OwnBytes;
  });
}

export function serializeWithSchema(
  type: Description,
  value: unknown,
  options: SerializeOptions,
): { bytes: Uint8Array; schema: Schema } {
  return withErrorContext(() => {
    const sink = new MemorySink();
    const rows: SchemaRow[] = [];
    encodeWithRows(
      prepare(type, options, 'serialize'),
      value,
      sink,
      (row, order) => (rows[order] = row),
    );
    return { bytes: sink.finish(), schema: new Schema(rows) };
  });
}

function writerSink(writer: ByteWriter): Sink {
  return {
    write(bytes: Uint8Array): void {
      const { length } = bytes;
      forEachPiece(bytes, OUTPUT_BYTES, (piece) => {
        if (
          typeof (writer.write(copyOf(piece)) as Partial<Promise<unknown>> | undefined)?.then ===
          'function'
        ) {
          throw failure(
            'INVALID_VALUE',
            'write(bytes) returned a promise, and serializeTo cannot wait; use storeAsync',
          );
        }
        checkUnchanged(bytes.length, length);
      });
    },
  };
}

export function serializeTo(
  writer: ByteWriter,
  type: Description,
  value: unknown,
  options: SerializeOptions,
): number {
  return withErrorContext(() => {
    if (typeof writer?.write !== 'function')
      throw invalidValue('an object with write(bytes)', writer);
    checkOption('onField', writer.onField, 'function');
    const job = prepare(type, options, 'serialize');
    if (writer.onField === undefined) return encode(job, value, writerSink(writer));
    return encodeWithRows(job, value, writerSink(writer), (row) => writer.onField!(row));
  });
}
