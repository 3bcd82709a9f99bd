import { descriptionOf } from '../api/description-of.js';
import type { AnyType, Full } from '../api/type.js';
import type { LoadOptions } from '../io/arguments.js';
import type { ToFull } from '../schemaless/to-full.js';
import { readableTypeOf } from '../schemaless/type-of.js';
import { DEFAULT_CACHE_BYTES, type FetchOptions, type RemoteSource, connect } from './connect.js';
import { OpenFile } from './file.js';
import { RemoteFile } from './handle.js';

/** How a remote file is opened. */
export interface RemoteOptions extends FetchOptions, Pick<LoadOptions, 'evolve'> {
  /** The type that the file must have. Without it, the file's own is used. */
  type?: AnyType | undefined;
}

/** Opens a file where it lies. Each later call fetches only the blocks that it needs, and checks them. */
export function openRemote<Stored extends AnyType>(
  source: RemoteSource,
  options: RemoteOptions & { type: Stored },
): Promise<RemoteFile<Full<Stored>>>;
/** With no type, `Value` is the caller's word, and is not checked. */
export function openRemote<Value = unknown>(
  source: RemoteSource,
  options?: RemoteOptions,
): Promise<RemoteFile<ToFull<Value>>>;
export async function openRemote(
  source: RemoteSource,
  options: RemoteOptions = {},
): Promise<RemoteFile> {
  const connection = connect(source, options);
  const { type, evolve, cacheBytes = DEFAULT_CACHE_BYTES } = options;
  const finder = type === undefined ? readableTypeOf : descriptionOf(type, 'the option type');
  return new RemoteFile(await OpenFile.open(connection, cacheBytes, finder, evolve));
}
