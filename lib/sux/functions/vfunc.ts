import { invalidValue } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import type { TypeSyntax } from '../../types/parse-syntax.js';
import { type NumberArray, checkAttached, typedArrayName } from '../../support/typed-arrays.js';
import { badArgument, beyondNumbers, checkOptionNames } from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import { type Accepts, provideRecognizers } from '../on-request.js';
import type { StructureType, VersionedType } from '../versions/versioned-type.js';
import { buildFunction } from './build.js';
import type { Key } from './keys.js';
import { argumentsOf, formNamed, recognizeFunction } from './named-forms.js';
import type { FunctionParts } from './parts.js';
import { signature } from './signatures.js';
import { type FunctionOptions, StaticFunction } from './static-function.js';
import {
  type FunctionForm,
  type FunctionTypeOptions,
  functionForm,
  functionStruct,
  parametersOf,
} from './structs.js';

/**
 * Maps fixed keys to integers below 2^64, in about 1.13 times the bits of the values. It does not keep
 * the keys, so it gives some value for any other key.
 */
export class VFunc extends StaticFunction {
  /** The bits of each value. */
  readonly bitWidth: number = 0;

  /** @internal */
  constructor(parts: FunctionParts) {
    super(parts);
    this.bitWidth = parts.data.bitWidth;
  }

  /** A function of these pairs, such as a `Map` gives. A repeated key is an error. */
  static from(
    pairs: Iterable<readonly [key: Key, value: number | bigint]>,
    options: FunctionOptions = {},
  ): VFunc {
    checkOptionNames(options, ['keyType']);
    return new VFunc(buildFunction(pairs, options.keyType));
  }

  /** The Rust type `VFunc`, of sux 0.15 by default. */
  static type(options: FunctionTypeOptions = {}): StructureType<VFunc> {
    return publicType(options, ['keyType', 'data'], () => vFuncType(functionForm(options)));
  }

  /** The value of a key. One of 2^53 or more is an error. */
  get(key: Key): number {
    const value = this.retrieval.valueFor(key);
    // The width comes first, since a test of the value has to wait for memory.
    if (this.bitWidth > 53) this.checkExact(value);
    return value;
  }

  /** The value of a key, as a bigint. */
  getBig(key: Key): bigint {
    const { retrieval } = this;
    if (!retrieval.sign(key)) return 0n;
    const low = BigInt(retrieval.low(signature, 0) >>> 0);
    return low | (BigInt(retrieval.high(signature, 0) >>> 0) << 32n);
  }

  /** The value of each key. Integers may come in a typed array. */
  getMany(keys: readonly Key[] | NumberArray): Float64Array {
    if (typedArrayName(keys) !== undefined) checkAttached(keys as NumberArray);
    else if (!Array.isArray(keys)) throw badArgument('an array or a typed array of keys', keys);
    const values = this.retrieval.roundedMany(keys);
    if (this.bitWidth > 53) for (const value of values) this.checkExact(value);
    return values;
  }

  /** A copy on the heap. */
  clone(): VFunc {
    return new VFunc(this.clonedParts()).readAs(this.versionedType);
  }

  /** @internal */
  defaultType(): VersionedType {
    return vFuncType(functionForm({ keyType: this.keyType }));
  }

  /** @internal */
  checkExact(value: number): void {
    if (value > Number.MAX_SAFE_INTEGER) throw beyondNumbers('getBig', this.retrieval.data.words);
  }
}

/** @internal */
export function vFuncType(form: FunctionForm): VersionedType<VFunc> {
  return defineType('list', form.generation, ['VFunc', ...parametersOf(form)], (self) =>
    functionStruct(
      form,
      (parts) => new VFunc(parts).readAs(self()),
      (func) => {
        if (func instanceof VFunc) return func.retrieval;
        throw invalidValue('a VFunc (see VFunc.from)', func);
      },
    ),
  ) as VersionedType<VFunc>;
}

/** @internal */
export function vFuncNamed(type: TypeSyntax | undefined, defaults: FunctionForm): FunctionForm {
  return formNamed(argumentsOf(type, 'sux::func::vfunc::VFunc', defaults), defaults);
}

/** @internal */
export function recognizeVFunc(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeFunction(
    (type, defaults) => vFuncType(vFuncNamed(type, defaults)),
    typeName,
    accepts,
  );
}

// A bundle that does not use the class drops this whole module.
provideRecognizers({ recognizeVFunc });
