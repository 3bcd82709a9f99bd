// The calls that check a whole file.

import { type AnyType, descriptionOf } from '../api/type.js';
import type { ClosableSource } from '../codec/bytes/source.js';
import { verifySource } from '../format/verify.js';
import type { AsyncOptions, Bytes, Path, ProgressListener } from '../io/arguments.js';
import { runSteps } from '../io/run-steps.js';
import { addErrorContext } from '../support/errors.js';
import { OPTIONS, checkAsyncOptions, checkOptions } from '../support/options.js';
import { type Steps, runToEnd } from '../support/steps.js';
import { openPathOrBytes, withSource } from './load.js';
import { typeOfSource } from './type-of.js';

/** How a file is verified. */
export interface VerifyOptions {
  /** The type that the file must have. A file that does not describe itself needs it. */
  type?: AnyType | undefined;
  /** Accepts a file with no checksums if its structure is sound. Damage to plain numbers goes unseen. */
  acceptStructureOnly?: boolean | undefined;
  /** Hears of the bytes checked so far, and of how many there are. */
  onProgress?: ProgressListener | undefined;
}

/** @internal */
export function verifying(
  { source, file, inMemory }: Omit<ClosableSource, 'close'>,
  options: VerifyOptions,
): Steps<boolean> {
  const { type, acceptStructureOnly = false, onProgress } = options;
  const finder = type === undefined ? typeOfSource : descriptionOf(type, 'the option type');
  return verifySource(source, { finder, inMemory, file, acceptStructureOnly, onProgress });
}

/** @internal Returns whether checksums vouched for the file. */
export function verifyFile(file: Path | Bytes, options: VerifyOptions): boolean {
  return withSource(file, (opened) => {
    checkOptions(options, OPTIONS.verify);
    return runToEnd(verifying(opened, options));
  });
}

/** Reads a whole file or its bytes, and throws an error that says where if any of it is damaged. */
export function verify(file: Path | Bytes, options: VerifyOptions = {}): void {
  verifyFile(file, options);
}

/** Like {@link verify}, while the event loop turns. */
export async function verifyAsync(
  file: Path | Bytes,
  options: VerifyOptions & AsyncOptions = {},
): Promise<void> {
  const opened = openPathOrBytes(file);
  try {
    checkAsyncOptions(options, OPTIONS.verifyAsync);
    await runSteps(verifying(opened, options), options.signal);
  } catch (error) {
    throw addErrorContext(error, opened.file);
  } finally {
    opened.close();
  }
}
