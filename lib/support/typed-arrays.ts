import { failure, runtimeLimit } from './errors.js';

export type NumberArray =
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array
  | Float32Array
  | Float64Array;

export interface NumberArrayClass {
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): NumberArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): NumberArray;
}

/** The most bytes given to one copy or system call: several of those stop at 2 GiB. */
export const MAX_PIECE_BYTES = 2 ** 30;

/** The class name of a typed array of any realm, or `undefined` for any other value. */
export function typedArrayName(value: unknown): string | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  return value instanceof DataView || !('BYTES_PER_ELEMENT' in value)
    ? undefined
    : (value as NumberArray)[Symbol.toStringTag];
}

export function isDetached(array: NumberArray): boolean {
  if (array.length > 0) return false;
  try {
    array.at(0);
    return false;
  } catch {
    return true;
  }
}

/** A typed array that has lost its memory looks empty, and must not be stored as empty. */
export function checkAttached(array: NumberArray): void {
  if (!isDetached(array)) return;
  throw failure(
    'INVALID_VALUE',
    'the typed array has lost its memory: its buffer was closed, transferred or shrunk',
  );
}

/** An f32 that passes through a number loses the bit that marks a signalling NaN. */
export function hasNaN(floats: Float32Array): boolean {
  for (let i = 0; i < floats.length; i++) if (Number.isNaN(floats[i])) return true;
  return false;
}

/** Runs an allocation, and reports the runtime's refusal as a limit. */
export function allocating<Result>(what: string, allocate: () => Result): Result {
  try {
    return allocate();
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(what, error) : error;
  }
}

export function tooLarge(what: string, refusal: RangeError): Error {
  const hint = /^Invalid (typed )?array (buffer )?length/i.test(refusal.message)
    ? ' (typed arrays hold 2^32 items on Node 20, and more from Node 22)'
    : '';
  return runtimeLimit(`this runtime cannot make ${what}: ${refusal.message}${hint}`);
}

/** Calls `visit` on a range of bytes, at most `pieceBytes` at a time. */
export function forEachPiece(
  { buffer, byteOffset, byteLength }: Pick<ArrayBufferView, 'buffer' | 'byteOffset' | 'byteLength'>,
  pieceBytes: number,
  visit: (piece: Uint8Array, offset: number) => void,
): void {
  for (let offset = 0; offset < byteLength; offset += pieceBytes) {
    visit(
      new Uint8Array(buffer, byteOffset + offset, Math.min(pieceBytes, byteLength - offset)),
      offset,
    );
  }
}
