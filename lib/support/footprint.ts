// How a value of this library tells a memory report what it holds behind its private fields.

/** A range of a buffer. Unlike a typed array, it can be of any size, and of a detached buffer. */
export class Span {
  readonly buffer: ArrayBufferLike;
  readonly start: number;
  readonly end: number;

  constructor(buffer: ArrayBufferLike, start: number, end: number) {
    this.buffer = buffer;
    this.start = start;
    this.end = end;
  }
}

/** The bytes from `start` up to `end` of a view or a source. */
export function spanIn(
  { buffer, byteOffset }: { readonly buffer: ArrayBufferLike; readonly byteOffset: number },
  start: number,
  end: number,
): Span {
  return new Span(buffer, byteOffset + start, byteOffset + end);
}

export interface Footprint {
  /** What a user calls the value, where that is not the name of its class. */
  readonly kind?: string;
  readonly length?: number;
  /** The stored bytes that the value reads. */
  readonly span?: Span | undefined;
  /** Values and spans, by name. Those that are `undefined` are left out. */
  readonly parts?: Readonly<Record<string, unknown>>;
}

export const FOOTPRINT: unique symbol = Symbol('footprint');

export interface HasFootprint {
  [FOOTPRINT](): Footprint;
}

/** The objects behind this library's proxies and getters. A user's own must never be run. */
export const hiddenFootprints: WeakMap<object, HasFootprint> = new WeakMap();

/** The buffers that are mappings, of a file or anonymous. */
export const mappedBuffers: WeakSet<ArrayBufferLike> = new WeakSet();

/** The built-in classes that `memSize` treats apart. A shared buffer counts as an `ArrayBuffer`. */
export type BuiltInClass = 'Map' | 'Set' | 'ArrayBuffer' | 'Date' | 'Error';
