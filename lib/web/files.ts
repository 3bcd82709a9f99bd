// Browsers and edge workers have no paths, so each call on one says what to use instead. The
// functions are those of node/files/index.ts.

import type { ClosableSource } from '../codec/bytes/source.js';
import type { TypeFinder } from '../format/bind.js';
import type { ByteReader, LoadOptions, MapOptions, Path, StoreOptions } from '../io/arguments.js';
import { addErrorContext, failure } from '../support/errors.js';
import type { Description } from '../types/description.js';

function noFiles(instead: string): never {
  throw addErrorContext(failure('NO_FILES', `this runtime has no files; ${instead}`));
}

const FETCH = 'get the bytes, as with await (await fetch(url)).arrayBuffer(), and pass them to';
const SERIALIZE = 'use serialize(value), which gives the bytes of a file';

export function loadFull(_path: Path, _finder: TypeFinder, _options: LoadOptions): unknown {
  return noFiles(`${FETCH} deserializeFull`);
}

export function loadCase(
  _call: string,
  _path: Path,
  _finder: TypeFinder,
  _options: LoadOptions,
): never {
  return noFiles(`${FETCH} deserializeEps`);
}

export async function loadFullAsync(
  path: Path,
  finder: TypeFinder,
  options: LoadOptions,
): Promise<unknown> {
  return loadFull(path, finder, options);
}

export async function loadMemAsync(
  path: Path,
  finder: TypeFinder,
  options: LoadOptions,
): Promise<never> {
  return loadCase('loadMem', path, finder, options);
}

export function openSource(_path: Path): ClosableSource {
  return noFiles(`${FETCH} this call in place of the path`);
}

export function store(
  _path: Path,
  _type: Description,
  _value: unknown,
  _options: StoreOptions,
): void {
  noFiles(`${SERIALIZE}, with { trailer: true } for a type's own method`);
}

export async function storeAsync(
  path: Path,
  type: Description,
  value: unknown,
  options: StoreOptions,
): Promise<void> {
  store(path, type, value, options);
}

export function withPath<Result>(_path: Path, _work: () => Result): Result {
  return noFiles(SERIALIZE);
}

export function readDescriptor(_fd: number, _bytes: Uint8Array): number {
  return noFiles('give an object with read(bytes) in place of the descriptor');
}

export function readNext(_reader: ByteReader, _type: Description, _options: LoadOptions): unknown {
  return noFiles('give the bytes in place of the reader');
}

export function anonymousMemory(_size: number, _options: MapOptions): undefined {
  return undefined;
}
