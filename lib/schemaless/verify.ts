// The calls that check a whole file.

import { type AnyType, descriptionOf } from '../api/type.js';
import type { ClosableSource } from '../codec/bytes/source.js';
import { type TypeFinder, bind } from '../format/bind.js';
import { matches } from '../format/stored-type.js';
import { findSection } from '../format/trailer/trailer.js';
import { verifySource } from '../format/verify.js';
import type { AsyncOptions, Bytes, LoadOptions, Path, ProgressListener } from '../io/arguments.js';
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
  /** Also accepts a file of another version of `type`, if a loader with this option would open it. */
  evolve?: LoadOptions['evolve'];
  /** Accepts a file with no checksums if its structure is sound. Damage to plain numbers goes unseen. */
  acceptStructureOnly?: boolean | undefined;
  /** Is called with the bytes checked so far, and their total. */
  onProgress?: ProgressListener | undefined;
}

/** A file that may evolve is checked as the type that stored it, so that no part of it is skipped. */
function finderOf({ type, evolve }: VerifyOptions): TypeFinder {
  const isEvolving = evolve !== undefined && evolve !== false;
  if (type === undefined && !isEvolving) return typeOfSource;
  const expected = descriptionOf(
    type,
    isEvolving ? 'with evolve, the option type' : 'the option type',
  );
  if (!isEvolving) return expected;
  return (opened) => {
    bind(opened, expected, evolve);
    const { from = [] } = evolve === true ? {} : evolve;
    const listed = [expected, ...from.map((old) => descriptionOf(old, 'a type in from'))];
    const stored = listed.find((each) => matches(each, opened.header));
    return stored === undefined || findSection(opened.trailer, 'TYPE')
      ? typeOfSource(opened)
      : stored;
  };
}

/** @internal */
export function verifying(
  { source, file, inMemory }: Omit<ClosableSource, 'close'>,
  options: VerifyOptions,
): Steps<boolean> {
  const { acceptStructureOnly = false, onProgress } = options;
  const finder = finderOf(options);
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
