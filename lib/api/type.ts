import * as files from '#files';
import type { Schema } from '../codec/write/schema.js';
import type { SerializeOptions } from '../format/encode.js';
import type {
  AsyncOptions,
  ByteReader,
  Bytes,
  LoadOptions,
  MapOptions,
  Path,
  StoreAsyncOptions,
  StoreOptions,
} from '../io/arguments.js';
import { deserializeEps, deserializeFull } from '../io/deserialize.js';
import type { MemCase } from '../io/mem-case.js';
import { type Reading, readCopy } from '../io/read-stream.js';
import { type ByteWriter, serialize, serializeTo, serializeWithSchema } from '../io/serialize.js';
import { withErrorContext } from '../support/errors.js';
import { INSPECT } from '../support/inspect.js';
import { IS_TYPE } from '../support/marks.js';
import { printable } from '../support/text.js';
import { defineNonZero, defineScalar, defineTransform, refuse } from '../types/define.js';
import type { Conversion, Description, Scalar } from '../types/description.js';
import { hashesOf } from '../types/hash/hashes.js';
import { isZeroCopy } from '../types/properties.js';
import { storedTypeName } from '../types/type-name.js';

export { descriptionOf } from './description-of.js';

const READING: Reading = {
  readDescriptor: files.readDescriptor,
  anonymousMemory: files.anonymousMemory,
};

/** Carries a type's values for inference. It exists only at compile time. */
declare const VALUES: unique symbol;

/** Any type, whatever its values. */
export interface AnyType {
  readonly [VALUES]: { readonly input: unknown; readonly full: unknown; readonly eps: unknown };
  /** Whether values are stored as their C memory image. */
  readonly isZeroCopy: boolean;
}

/** What can be written as a `T`. */
export type Input<T extends AnyType> = T[typeof VALUES]['input'];

/** What a full copy of a `T` gives. */
export type Full<T extends AnyType> = T[typeof VALUES]['full'];

/** What an ε-copy of a `T` gives. */
export type Eps<T extends AnyType> = T[typeof VALUES]['eps'];

type IsNullable<Value> = null extends Value ? true : false;

/** `nullable` must be given exactly where a transform changes whether `null` is a value. */
type Nullability<Stored, Value> = unknown extends Value | Stored
  ? { nullable?: boolean }
  : IsNullable<Value> extends IsNullable<Stored>
    ? { nullable?: IsNullable<Value> }
    : { nullable: IsNullable<Value> };

function cannotEncode(): never {
  return refuse('a transform with no encode can only be read; give it one to write it');
}

/** A Rust type: how its values are checked, written and read back. */
export class Type<
  In = unknown,
  FullValue = unknown,
  EpsValue = FullValue,
  ZeroCopy extends boolean = boolean,
> {
  declare readonly [VALUES]: {
    readonly input: In;
    readonly full: FullValue;
    readonly eps: EpsValue;
  };

  /** @internal */
  declare readonly description: Description;

  /** @internal A function is asked for the description at each use, so that its code can load late. */
  constructor(description: Description | (() => Description)) {
    const property =
      typeof description === 'function' ? { get: description } : { value: description };
    Object.defineProperty(this, 'description', { ...property, enumerable: true });
    Object.freeze(this);
  }

  /** @internal */
  get [IS_TYPE](): true {
    return true;
  }

  /** Rust's name of the type, as a header has it. */
  get typeName(): string {
    return storedTypeName(this.description);
  }

  /** ε-serde's hash of the names and the structure, in lower-case hex. */
  get typeHash(): string {
    return withErrorContext(() => hashesOf(this.description).typeHash);
  }

  /** ε-serde's hash of the sizes and the padding, in lower-case hex. */
  get alignHash(): string {
    return withErrorContext(() => hashesOf(this.description).alignHash);
  }

  /** Whether values are stored as their C memory image. */
  get isZeroCopy(): ZeroCopy {
    return isZeroCopy(this.description) as ZeroCopy;
  }

  /**
   * A type with the same bytes and hashes, and other values. `decode` gets a full copy or an ε-copy,
   * according to the loader. `nullable` says whether it can return `null`, where that differs.
   * With no `encode`, the type can only be read.
   */
  transform<Value>(
    conversion: {
      decode: (stored: FullValue | EpsValue) => Value;
      encode: (value: Value) => In;
    } & Nullability<FullValue, NoInfer<Value>>,
  ): Type<Value, Value, Value, ZeroCopy>;
  transform<Value>(
    conversion: {
      decode: (stored: FullValue | EpsValue) => Value;
      encode?: undefined;
    } & Nullability<FullValue, NoInfer<Value>>,
  ): Type<never, Value, Value, ZeroCopy>;
  transform(conversion: {
    decode?: Conversion['decode'];
    encode?: Conversion['encode'] | undefined;
    nullable?: boolean;
  }): AnyType {
    return withErrorContext(() => {
      const { decode, encode = cannotEncode, nullable } = conversion ?? {};
      if (nullable !== undefined && typeof nullable !== 'boolean')
        refuse('nullable must be true or false');
      return new Type(defineTransform(this.description, { decode: decode!, encode }, nullable));
    });
  }

  /** The bytes that Rust writes for this value. */
  serialize(value: In, options: SerializeOptions = {}): Uint8Array {
    return serialize(this.description, value, options);
  }

  /** The bytes, and a row for each part of them. */
  serializeWithSchema(
    value: In,
    options: SerializeOptions = {},
  ): { bytes: Uint8Array; schema: Schema } {
    return serializeWithSchema(this.description, value, options);
  }

  /** Writes the bytes in pieces, and returns how many there were. */
  serializeTo(writer: ByteWriter, value: In, options: SerializeOptions = {}): number {
    return serializeTo(writer, this.description, value, options);
  }

  /** Writes a file atomically: the path holds the old file or the new one, never a mix. */
  store(path: Path, value: In, options: StoreOptions = {}): void {
    files.store(path, this.description, value, options);
  }

  /** Like `store`, while the event loop turns. Vectors may be async iterables or streams. */
  storeAsync(path: Path, value: In, options: StoreAsyncOptions = {}): Promise<void> {
    return files.storeAsync(path, this.description, value, options);
  }

  /** A value that shares nothing with its bytes. A reader is left just after the value. */
  deserializeFull(source: Bytes | ByteReader, options: LoadOptions = {}): FullValue {
    return (
      typeof source === 'number' || (source as { read?: unknown } | null)?.read
        ? files.readNext(source as ByteReader, this.description, options)
        : deserializeFull(source as Bytes, this.description, options)
    ) as FullValue;
  }

  /** A value that lies over `bytes`, or over one copy of them if they are misaligned. */
  deserializeEps(bytes: Bytes, options: LoadOptions = {}): EpsValue {
    return deserializeEps(bytes, this.description, options) as EpsValue;
  }

  /** Reads a file into an ordinary value. */
  loadFull(path: Path, options: LoadOptions = {}): FullValue {
    return files.loadFull(path, this.description, options) as FullValue;
  }

  /** Like `loadFull`, while the event loop turns. */
  loadFullAsync(path: Path, options: AsyncOptions & LoadOptions = {}): Promise<FullValue> {
    return files.loadFullAsync(path, this.description, options) as Promise<FullValue>;
  }

  /** Maps a file. Its pages are read when they are used. */
  mmap(path: Path, options: MapOptions & LoadOptions = {}): MemCase<EpsValue> {
    return files.loadCase('mmap', path, this.description, options) as MemCase<EpsValue>;
  }

  /** An ε-copy over a copy of the file on the heap. */
  loadMem(path: Path, options: LoadOptions = {}): MemCase<EpsValue> {
    return files.loadCase('loadMem', path, this.description, options) as MemCase<EpsValue>;
  }

  /** Like `loadMem`, while the event loop turns. */
  loadMemAsync(path: Path, options: AsyncOptions & LoadOptions = {}): Promise<MemCase<EpsValue>> {
    return files.loadMemAsync(path, this.description, options) as Promise<MemCase<EpsValue>>;
  }

  /** An ε-copy over a copy of the file in an anonymous mapping. */
  loadMmap(path: Path, options: MapOptions & LoadOptions = {}): MemCase<EpsValue> {
    return files.loadCase('loadMmap', path, this.description, options) as MemCase<EpsValue>;
  }

  /** Like `loadMem`, from the next `size` bytes of a reader. */
  readMem(source: ByteReader, size: number, options: LoadOptions = {}): MemCase<EpsValue> {
    return readCopy(
      'readMem',
      READING,
      source,
      size,
      this.description,
      options,
    ) as MemCase<EpsValue>;
  }

  /** Like `loadMmap`, from the next `size` bytes of a reader. */
  readMmap(
    source: ByteReader,
    size: number,
    options: MapOptions & LoadOptions = {},
  ): MemCase<EpsValue> {
    return readCopy(
      'readMmap',
      READING,
      source,
      size,
      this.description,
      options,
    ) as MemCase<EpsValue>;
  }

  /** @internal */
  [INSPECT](): string {
    return `Type<${printable(this.typeName, 2000)}>`;
  }
}

/** Carries the typed array of a number type. It exists only at compile time. */
declare const ARRAY: unique symbol;

/** A type whose vectors are the typed array `Numbers`. */
export interface HasTypedArray<Numbers> {
  readonly [ARRAY]: Numbers;
}

/** An integer type of 64 bits or more, whose values are bigints. */
export class BigIntType extends Type<bigint | number, bigint, bigint, true> {
  /** The same type with numbers for values. One beyond ±2^53 is an error, and is never rounded. */
  asNumber(): Type<number, number, number, true> {
    const scalar = this.description as Scalar;
    const asNumber = defineScalar(scalar.name, true);
    return new Type(scalar.nonZero ? defineNonZero(asNumber) : asNumber);
  }
}

/** The class of `eps.optional`. */
export class OptionalType extends Type {
  get isOptional(): true {
    return true;
  }
}
