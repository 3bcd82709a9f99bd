// The writers that infer a type.

import type { SerializeOptions } from '../format/encode.js';
import { inferType, isToldByName } from '../infer/infer.js';
import type { OwnBytes, Path, StoreAsyncOptions, StoreOptions } from '../io/arguments.js';
import { failure, withErrorContext } from '../support/errors.js';
import { OPTIONS, checkOptions } from '../support/options.js';
import type { Description } from '../types/description.js';

import * as files from '#files';
import * as io from '../io/serialize.js';

function typeToWrite(
  value: unknown,
  options: SerializeOptions,
  call: keyof typeof OPTIONS,
): Description {
  checkOptions(options, OPTIONS[call]);
  const type = inferType(value);
  if (options.trailer !== false || isToldByName(type)) return type;
  throw failure(
    'INVALID_VALUE',
    'only a trailer can say what this value was; leave out the option trailer, or store it through a type',
  );
}

/**
 * Stores a value atomically, with a type inferred from all of it and kept in the file. It takes JSON
 * values, bigints, typed arrays, Buffers, Dates, Maps, Sets and the structures of `epserde/sux`.
 */
export function store(path: Path, value: unknown, options: StoreOptions = {}): void {
  files.store(
    path,
    files.withPath(path, () => typeToWrite(value, options, 'store')),
    value,
    options,
  );
}

/** Like {@link store}. It infers the type before it returns, and writes while the event loop turns. */
export async function storeAsync(
  path: Path,
  value: unknown,
  options: StoreAsyncOptions = {},
): Promise<void> {
  const type = files.withPath(path, () => typeToWrite(value, options, 'storeAsync'));
  await files.storeAsync(path, type, value, options);
}

/** The bytes of the file that {@link store} would write. */
export function serialize(value: unknown, options: SerializeOptions = {}): OwnBytes {
  const type = withErrorContext(() => typeToWrite(value, options, 'serialize'));
  return io.serialize(type, value, { format: options.format, trailer: options.trailer ?? true });
}
