// Cuts the body of a message of an Arrow file into the buffers of its columns.

import { constants } from 'node:buffer';
import zlib from 'node:zlib';
import {
  type ArrowData,
  type ArrowType,
  damagedArrow,
  typeNameOf,
} from '../../../arrow/from/data.js';
import { failure } from '../../../support/errors.js';
import { UsageError } from '../../problems.js';
import type { FlatTable } from './flatbuffer.js';
import { decompressLz4 } from './lz4.js';

const BATCH = { length: 0, nodes: 1, buffers: 2, compression: 3, variadicCounts: 4 };
const CODEC = { lz4: 0, zstd: 1 };

export type Dictionaries = ReadonlyMap<number, ArrowData['dictionary']>;

export function checkBufferSize(size: number): void {
  if (size > constants.MAX_LENGTH)
    throw failure(
      'LIMIT',
      `a batch of ${size} bytes is too large; write the file in smaller batches`,
    );
}

function decompressZstd(input: Buffer, size: number): Uint8Array {
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: typeof zlib.gunzipSync };
  if (zstdDecompressSync === undefined)
    throw new UsageError(
      'the Arrow data is compressed with zstd, which needs Node 22.15 or later; or write it with compression="lz4"',
    );
  try {
    // A copy is aligned, which a Buffer from the pool need not be.
    return new Uint8Array(zstdDecompressSync(input, { maxOutputLength: size }));
  } catch {
    throw damagedArrow();
  }
}

/** A compressed buffer begins with its full size, or with -1 if it was left as it is. */
function decompressed(buffer: Buffer, codec: number): Uint8Array {
  if (buffer.length < 8) throw damagedArrow();
  const [size, input] = [Number(buffer.readBigInt64LE()), buffer.subarray(8)];
  if (size === -1) return input;
  if (size === 0) return new Uint8Array(0);
  if (size < 0 || (codec !== CODEC.lz4 && codec !== CODEC.zstd)) throw damagedArrow();
  checkBufferSize(size);
  const output = (codec === CODEC.lz4 ? decompressLz4 : decompressZstd)(input, size);
  if (output.length !== size) throw damagedArrow();
  return output;
}

/** Gives the items of a list one at a time. */
function queueOf(items: readonly number[]): () => number {
  let next = 0;
  return () => {
    if (next === items.length) throw damagedArrow();
    return items[next++]!;
  };
}

/** Each column has a node and some buffers, and is followed by the columns inside it. */
export function readBatch(
  header: FlatTable,
  body: Buffer,
  types: readonly ArrowType[],
  dictionaries: Dictionaries,
): ArrowData {
  const nextLength = queueOf(header.counts(BATCH.nodes, 16));
  const nextNullCount = queueOf(header.counts(BATCH.nodes, 16, 8));
  const nextStart = queueOf(header.counts(BATCH.buffers, 16));
  const nextSize = queueOf(header.counts(BATCH.buffers, 16, 8));
  const nextVariadicCount = queueOf(header.counts(BATCH.variadicCounts, 8));
  const codec = header.table(BATCH.compression)?.integer(0, 1);

  function nextBuffer(): Uint8Array {
    const [start, size] = [nextStart(), nextSize()];
    if (size > 0 && start + size > body.length) throw damagedArrow();
    const buffer = body.subarray(start, start + size);
    return codec === undefined || size === 0 ? buffer : decompressed(buffer, codec);
  }

  function nextColumn(type: ArrowType): ArrowData {
    const name = typeNameOf(type);
    const node = { offset: 0, length: nextLength(), nullCount: nextNullCount(), children: [] };
    if (name === 'Null') return node;
    const nullBitmap = nextBuffer();
    const valueOffsets = /^(Large)?(Utf8|Binary|List|Map)$/.test(name) ? nextBuffer() : undefined;
    if (/List|Map|Struct/.test(name)) {
      const children = type.children!.map((child) => nextColumn(child.type));
      return { ...node, nullBitmap, valueOffsets, children };
    }
    const values = nextBuffer();
    const variadicBuffers = [];
    for (let left = name.endsWith('View') ? nextVariadicCount() : 0; left > 0; left--)
      variadicBuffers.push(nextBuffer());
    const dictionary = dictionaries.get(type.id!);
    return { ...node, nullBitmap, valueOffsets, values, variadicBuffers, dictionary };
  }

  const length = header.integer(BATCH.length, 8);
  const children = types.map(nextColumn);
  if (children.some((child) => child.length !== length)) throw damagedArrow();
  return { offset: 0, length, nullCount: 0, children };
}
