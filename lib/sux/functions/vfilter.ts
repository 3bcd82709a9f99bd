import { u32 } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import { invalidData, invalidValue } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import type { TypeSyntax } from '../../types/parse-syntax.js';
import { maskOf } from '../bits/bit-field-vec.js';
import { checkCount, checkOptionNames } from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import { type Accepts, provideRecognizers } from '../on-request.js';
import { CURRENT } from '../versions/generations.js';
import {
  type StructureType,
  type VersionedType,
  asWord,
  wordType,
} from '../versions/versioned-type.js';
import { buildFilter } from './build.js';
import type { Key } from './keys.js';
import { argumentsOf, formNamed, recognizeFunction } from './named-forms.js';
import type { FunctionParts } from './parts.js';
import { isFingerprint, signature } from './signatures.js';
import { type FilterOptions, StaticFunction } from './static-function.js';
import {
  type FunctionForm,
  type FunctionTypeOptions,
  functionForm,
  genericsOf,
  parametersOf,
} from './structs.js';
import { VFunc, vFuncNamed, vFuncType } from './vfunc.js';

const PATH = 'sux::dict::vfilter::VFilter';

/** A set of fixed keys in about 1.13 times `bits` bits each, which lets a few other keys pass. */
export class VFilter extends StaticFunction {
  /** One in 2^bits of the other keys passes. */
  readonly bits: number = 0;

  /** @internal */
  constructor(parts: FunctionParts, bits: number) {
    super(parts);
    this.bits = bits;
  }

  /** A filter of these keys, with 8 `bits` by default. A repeated key is an error. */
  static from(keys: Iterable<Key>, options: FilterOptions = {}): VFilter {
    checkOptionNames(options, ['keyType', 'bits']);
    const { keyType, bits = 8 } = options;
    checkCount('bits', bits, 1, 64);
    return new VFilter(buildFilter(keys, keyType, bits), bits);
  }

  /** The Rust type `VFilter`, of sux 0.15 by default. */
  static type(options: FunctionTypeOptions = {}): StructureType<VFilter> {
    return publicType(options, ['keyType', 'data'], () => vFilterType(functionForm(options)));
  }

  /** True for every key that was given, and false for nearly all others. */
  has(key: Key): boolean {
    const { retrieval } = this;
    if (retrieval.data.bitWidth <= 32) {
      return isFingerprint(retrieval.valueFor(key), 0, this.bits) && this.length > 0;
    }
    if (!retrieval.sign(key)) return false;
    return isFingerprint(retrieval.low(signature, 0), retrieval.high(signature, 0), this.bits);
  }

  /** A copy on the heap. */
  clone(): VFilter {
    return new VFilter(this.clonedParts(), this.bits).readAs(this.versionedType);
  }

  /** @internal */
  defaultType(): VersionedType {
    return vFilterType(functionForm({ keyType: this.keyType }));
  }
}

function decode({ retrieval, bitWidth }: VFunc, mask: bigint, storedBits?: number): VFilter {
  const bits = mask.toString(2).length;
  if (mask !== maskOf(bits) || bits > bitWidth || bits !== (storedBits ?? bits)) {
    throw invalidData(`a filter of ${storedBits ?? bitWidth}-bit values has the mask ${mask}`);
  }
  return new VFilter(retrieval, bits);
}

function vFilterType(form: FunctionForm): VersionedType<VFilter> {
  const { generation, data } = form;
  return defineType('list', generation, ['VFilter', ...parametersOf(form)], (self) => {
    const [func, mask] = [vFuncType(form).type, wordType(generation, data.word)];
    const isOld = generation !== CURRENT;
    const more = (isOld ? { hash_bits: u32 } : {}) as { hash_bits: typeof u32 };
    const generics = isOld ? [mask, func] : genericsOf(form);
    return struct(PATH, { func, filter_mask: mask, ...more }, { generics }).transform<VFilter>({
      decode: (stored) =>
        decode(stored.func, BigInt(stored.filter_mask), stored.hash_bits).readAs(self()),
      encode: (filter) => {
        if (!(filter instanceof VFilter))
          throw invalidValue('a VFilter (see VFilter.from)', filter);
        const { retrieval, bits } = filter;
        return {
          func: new VFunc(retrieval),
          filter_mask: asWord(maskOf(bits), data.word),
          hash_bits: bits,
        };
      },
    });
  });
}

function vFilterNamed(type: TypeSyntax, defaults: FunctionForm): VersionedType {
  const args = argumentsOf(type, PATH, defaults);
  const isOld = defaults.generation !== CURRENT;
  return vFilterType(isOld ? vFuncNamed(args[1], defaults) : formNamed(args, defaults));
}

/** @internal */
export function recognizeVFilter(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeFunction(vFilterNamed, typeName, accepts);
}

// A bundle that does not use the class drops this whole module.
provideRecognizers({ recognizeVFilter });
