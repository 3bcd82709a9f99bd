import { fileURLToPath } from 'node:url';
import type { Path } from '../../io/arguments.js';
import { isFileBytes } from '../../io/deserialize.js';
import { addErrorContext, failure, invalidValue, withErrorContext } from '../../support/errors.js';
import { typedArrayName } from '../../support/typed-arrays.js';

/** A path as the system takes it. */
export type SystemPath = string | Buffer;

/** The system would take a URL in a string for a relative path, and report a missing folder. */
function refuseUrl(text: string): void {
  const scheme = /^(file|https?):\/\//i.exec(text)?.[1];
  if (scheme === undefined) return;
  const cure =
    scheme.toLowerCase() === 'file'
      ? 'give its path, or in code a URL object'
      : 'only local files can be used';
  throw addErrorContext(failure('INVALID_VALUE', `this is a URL, not a path; ${cure}`), text);
}

function pathOfUrl(url: URL): string {
  try {
    return fileURLToPath(url);
  } catch (error) {
    throw addErrorContext(
      failure('INVALID_VALUE', `the URL names no local path (${(error as Error).message})`),
      String(url.href),
    );
  }
}

/** `instead` is the call that takes bytes, for a caller who gave those. */
export function systemPath(path: Path, instead?: string): SystemPath {
  if (instead !== undefined && isFileBytes(path))
    throw addErrorContext(
      failure(
        'INVALID_VALUE',
        `expected a path, got the bytes of a file; read them with ${instead}(bytes)`,
      ),
    );
  const given = (path as URL | undefined)?.protocol === 'file:' ? pathOfUrl(path as URL) : path;
  if (typeof given === 'string' && given !== '' && !given.includes('\0')) {
    if (given.includes('://')) refuseUrl(given);
    return given;
  }
  const name =
    typedArrayName(given) === 'Uint8Array' ? Buffer.from(given as Uint8Array) : undefined;
  if (name !== undefined && name.length > 0 && !name.includes(0)) return name;
  throw addErrorContext(
    invalidValue('a path: a string, a file: URL or a Buffer, not empty and with no NUL', given),
  );
}

/** Runs work on a file, whose name its errors then carry. */
export function withPath<Result>(
  path: Path,
  work: (path: SystemPath, file: string) => Result,
  instead?: string,
): Result {
  const given = systemPath(path, instead);
  const file = given.toString();
  return withErrorContext(() => work(given, file), file);
}

export async function withPathAsync<Result>(
  path: Path,
  work: (path: SystemPath, file: string) => Promise<Result>,
  instead?: string,
): Promise<Result> {
  const given = systemPath(path, instead);
  const file = given.toString();
  try {
    return await work(given, file);
  } catch (error) {
    throw addErrorContext(error, file);
  }
}
