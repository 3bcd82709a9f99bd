import { u64 } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import type { AnyType } from '../../api/type.js';
import { failure, invalidData, invalidValue } from '../../support/errors.js';
import { originalOf } from '../../support/originals.js';
import type { Description } from '../../types/description.js';
import type { TypeSyntax } from '../../types/parse-syntax.js';
import { type BitFieldVec, maskOf } from '../bits/bit-field-vec.js';
import { checkCount, checkOptionNames } from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import { type Accepts, provideRecognizers } from '../on-request.js';
import { CURRENT } from '../versions/generations.js';
import { type StructureType, type VersionedType, bitsOfWord } from '../versions/versioned-type.js';
import { buildSigned } from './build.js';
import type { Key } from './keys.js';
import { recognizeFunction, storageNamed } from './named-forms.js';
import type { FunctionParts } from './parts.js';
import { highWord, lowWord } from './retrieval.js';
import { isFingerprint } from './signatures.js';
import { type FilterOptions, StaticFunction } from './static-function.js';
import {
  type FunctionForm,
  type FunctionTypeOptions,
  type Storage,
  defaultStorage,
  functionForm,
  parametersOf,
  storageOption,
} from './structs.js';
import { VFunc, vFuncNamed, vFuncType } from './vfunc.js';

/** Chooses among the Rust types of a {@link SignedFunc}. */
export interface SignedFuncTypeOptions extends FunctionTypeOptions {
  /** Holds the fingerprints, as `data` holds the positions. The word of a slice must have `bits` bits. */
  hashes?: AnyType | undefined;
}

/** Finds the position of a key among fixed keys. A fingerprint of each turns away nearly all others. */
export class SignedFunc extends StaticFunction {
  /** At most one in 2^bits of the other keys gets a position. */
  readonly bits: number = 0;
  readonly #hashes: BitFieldVec;

  /** @internal */
  constructor(parts: FunctionParts, hashes: BitFieldVec) {
    super(parts);
    this.bits = hashes.bitWidth;
    this.#hashes = hashes;
  }

  /** @internal The fingerprints, by position. */
  get hashes(): BitFieldVec {
    return #hashes in this ? this.#hashes : originalOf<SignedFunc>(this).hashes;
  }

  /** An index of these keys, with 32 `bits` by default. A repeated key is an error. */
  static from(keys: Iterable<Key>, options: FilterOptions = {}): SignedFunc {
    checkOptionNames(options, ['keyType', 'bits']);
    const { keyType, bits = 32 } = options;
    checkCount('bits', bits, 1, 64);
    return new SignedFunc(...buildSigned(keys, keyType, bits));
  }

  /** The Rust type `SignedFunc` over a `VFunc`; in sux 0.12, `BitSignedVFunc` or `SignedVFunc`. */
  static type(options: SignedFuncTypeOptions = {}): StructureType<SignedFunc> {
    return publicType(options, ['keyType', 'data', 'hashes'], () => {
      const [hashes, part] = storageOption('hashes', options.hashes);
      return signedFuncType(functionForm(options, part), hashes);
    });
  }

  /** The position of a key among those that were given; -1 for nearly all others. */
  indexOf(key: Key): number {
    const { retrieval, hashes } = this;
    const index = retrieval.valueFor(key);
    if (index >= this.length) return -1;
    return isFingerprint(lowWord(hashes, index), highWord(hashes, index), this.bits) ? index : -1;
  }

  /** A copy on the heap. */
  clone(): SignedFunc {
    return new SignedFunc(this.clonedParts(), this.hashes.clone()).readAs(this.versionedType);
  }

  /** @internal */
  defaultType(): VersionedType {
    return signedFuncType(functionForm({ keyType: this.keyType }));
  }

  /** @internal */
  override memoryParts(): Record<string, unknown> {
    return { ...super.memoryParts(), hashes: this.hashes };
  }

  /** @internal */
  override noteFile(file: string): void {
    this.hashes.noteFile(file);
  }
}

function decode({ retrieval, length }: VFunc, hashes: BitFieldVec, mask?: bigint): SignedFunc {
  const { bitWidth } = hashes;
  if (
    hashes.length !== length ||
    bitWidth === 0 ||
    (mask !== undefined && mask !== maskOf(bitWidth))
  ) {
    throw invalidData(`a signed function of ${length} keys has fingerprints of other sizes`);
  }
  return new SignedFunc(retrieval, hashes);
}

function checkSigned(value: unknown, { isSlice, word }: Storage): SignedFunc {
  if (!(value instanceof SignedFunc))
    throw invalidValue('a SignedFunc (see SignedFunc.from)', value);
  // Rust compares a whole word of a slice, and the keys are no longer there to fill it.
  if (!isSlice || value.bits === bitsOfWord(word)) return value;
  throw failure(
    'INVALID_VALUE',
    `the type has fingerprints of ${word}, and the function's have ${value.bits} bits; build it with bits: ${bitsOfWord(word)}`,
  );
}

function signedFuncType(
  form: FunctionForm,
  hashes: Storage = defaultStorage(form.generation),
): VersionedType<SignedFunc> {
  const { generation } = form;
  return defineType(
    'list',
    generation,
    ['SignedFunc', ...parametersOf(form), hashes.key],
    (self) => {
      const func = vFuncType(form).type;
      const hasMask = generation !== CURRENT && !hashes.isSlice;
      const oldPath = `sux::dict::signed_vfunc::${hasMask ? 'Bit' : ''}SignedVFunc`;
      const more = (hasMask ? { hash_mask: u64 } : {}) as { hash_mask: typeof u64 };
      return struct(
        generation === CURRENT ? 'sux::func::signed::SignedFunc' : oldPath,
        { func, hashes: hashes.type, ...more },
        { generics: [func, hashes.type] },
      ).transform<SignedFunc>({
        decode: (stored) =>
          decode(stored.func, hashes.decode(stored.hashes), stored.hash_mask).readAs(self()),
        encode: (value) => {
          const signed = checkSigned(value, hashes);
          return {
            func: new VFunc(signed.retrieval),
            hashes: hashes.encode(signed.hashes),
            hash_mask: maskOf(signed.bits),
          };
        },
      });
    },
  );
}

function signedFuncNamed({ args }: TypeSyntax, defaults: FunctionForm): VersionedType {
  return signedFuncType(vFuncNamed(args[0], defaults), storageNamed(args[1], defaults.generation));
}

/** @internal */
export function recognizeSignedFunc(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeFunction(signedFuncNamed, typeName, accepts);
}

// A bundle that does not use the class drops this whole module.
provideRecognizers({ recognizeSignedFunc });
