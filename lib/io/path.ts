import { fileURLToPath } from 'node:url';
import { typedArrayName } from '../codec/typed-arrays.js';
import { finish, invalidValue } from '../errors.js';

/** A file's path. */
export type Path = string | URL | Buffer;

/** A path as the system takes it. */
export type SystemPath = string | Buffer;

function isBytes(path: Path): path is Buffer {
  return typedArrayName(path) === 'Uint8Array';
}

export function systemPath(path: Path): SystemPath {
  if (typeof path === 'string' && !path.includes('\0')) return path;
  if (isBytes(path) && !path.includes(0)) return Buffer.from(path);
  if ((path as URL | undefined)?.protocol === 'file:') return fileURLToPath(path as URL);
  throw finish(invalidValue('a path: a string, a file: URL or a Buffer, with no NUL', path));
}

/** Runs work on a file, whose name its errors then carry. */
export function withPath<Result>(
  path: Path,
  work: (path: SystemPath, file: string) => Result,
): Result {
  const given = systemPath(path);
  const file = given.toString();
  try {
    return work(given, file);
  } catch (error) {
    throw finish(error, file);
  }
}

export async function withPathAsync<Result>(
  path: Path,
  work: (path: SystemPath, file: string) => Promise<Result>,
): Promise<Result> {
  const given = systemPath(path);
  const file = given.toString();
  try {
    return await work(given, file);
  } catch (error) {
    throw finish(error, file);
  }
}
