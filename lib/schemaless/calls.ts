// The calls that need no type in hand.

import { type AnyType, Type, checkedChoice, descriptionOf } from '../api/type.js';
import { prepareInput } from '../codec/read/read-root.js';
import { checkInvariants, hasInvariants } from '../codec/walk/check-invariants.js';
import { Pacer } from '../codec/walk/pacer.js';
import { ownTypeOf } from '../extensions/kinds.js';
import { type LoadOptions, bodyInput, withOptions } from '../format/decode.js';
import { verifySource } from '../format/verify.js';
import { inferType, isToldByName } from '../infer/infer.js';
import type { MemCase } from '../io/mem-case.js';
import type { ProgressListener } from '../io/steps.js';
import { withFile } from '../node/files/file-source.js';
import { inMemory } from '../node/files/in-memory.js';
import { type Path, withPath } from '../node/files/path.js';
import { type StoreOptions, store as storeAs } from '../node/files/store.js';
import type { MapOptions } from '../node/mapping/mapping.js';
import { failure } from '../support/errors.js';
import { OPTIONS, checkOption, checkOptions } from '../support/options.js';
import { runToEnd } from '../support/steps.js';
import { typeOfSource } from './type-of.js';
import * as load from '../node/files/load.js';

/** How a file is verified. */
export interface VerifyOptions {
  /** The type that the file must have. A file that does not describe itself needs it. */
  type?: AnyType | undefined;
  /** Accepts a file with no checksums if its structure is sound. Damage to plain numbers goes unseen. */
  acceptStructureOnly?: boolean | undefined;
  /** Hears of the bytes checked so far, and of how many there are. */
  onProgress?: ProgressListener | undefined;
}

/**
 * Stores a value atomically, with a type inferred from all of it and kept in the file. It takes JSON
 * values, bigints, typed arrays, Buffers, Dates, Maps, Sets and the structures of `epserde/sux`.
 */
export function store(path: Path, value: unknown, options: StoreOptions = {}): void {
  withPath(path, (target) => {
    checkOptions(options, OPTIONS.store);
    const type = inferType(value);
    if (options.trailer === false && ownTypeOf(value) === undefined && !isToldByName(type)) {
      throw failure(
        'INVALID_VALUE',
        'only a trailer can say what this value was; leave out the option trailer, or store it through a type',
      );
    }
    storeAs(target, type, value, options);
  });
}

/** Maps a file that describes itself. `Value` is the caller's word, and is not checked. */
export function mmap<Value = unknown>(
  path: Path,
  options: MapOptions & LoadOptions = {},
): MemCase<Value> {
  return load.mmap(path, withOptions(typeOfSource, options), options) as MemCase<Value>;
}

/** Reads a file that describes itself into an ordinary value. `Value` is not checked. */
export function loadFull<Value = unknown>(path: Path, options: LoadOptions = {}): Value {
  return load.loadFull(path, checkedChoice(typeOfSource, options)) as Value;
}

/** The type of a file that describes itself, with every method of a type. */
export function typeOf(path: Path): Type {
  return new Type(withPath(path, (given) => withFile(given, typeOfSource)));
}

/** Reads a whole file, and throws an error that says where if any of it is damaged. */
export function verify(path: Path, options: VerifyOptions = {}): void {
  verifyFile(path, options);
}

/** Returns whether checksums vouched for the file. */
export function verifyFile(path: Path, options: VerifyOptions): boolean {
  return withPath(path, (given, file) => {
    checkOptions(options, ['type', 'acceptStructureOnly', 'onProgress']);
    const { type, acceptStructureOnly = false, onProgress } = options;
    checkOption('acceptStructureOnly', acceptStructureOnly, 'boolean');
    checkOption('onProgress', onProgress, 'function');
    const choice = type === undefined ? typeOfSource : descriptionOf(type, 'the option type');
    return withFile(given, (source) => {
      const { contents, hasSums } = verifySource(source, {
        choice,
        acceptStructureOnly,
        onProgress,
      });
      if (hasInvariants(contents.shape)) {
        const input = bodyInput(inMemory(source, file), contents);
        prepareInput(input, contents.shape, file);
        runToEnd(checkInvariants(input, contents.shape, new Pacer(input)));
      }
      return hasSums;
    });
  });
}
