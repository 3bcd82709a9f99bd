// The types of what writers and loaders are given.

import type { SerializeOptions } from '../format/encode.js';

/** An instance of a global class if the user's project declares it, so that our types need neither Node's nor the DOM's. */
type Global<Name extends string, Otherwise> =
  typeof globalThis extends Record<Name, { prototype: infer Instance }> ? Instance : Otherwise;

type NodeBuffer = typeof globalThis extends {
  Buffer: { isBuffer(value: unknown): value is infer Instance };
}
  ? Instance
  : never;

/** A file's path. A `Buffer` serves for a name that is not UTF-8. */
export type Path = string | Global<'URL', { readonly href: string }> | NodeBuffer;

/** Serialized bytes in memory. */
export type Bytes = ArrayBufferView | ArrayBufferLike;

/** A Uint8Array that `Blob` and `Response` take, spelled so that TypeScript before 5.7 knows it too. */
export type OwnBytes = ReturnType<typeof Uint8Array.of>;

/** A file descriptor, or an object whose `read` fills what it can and returns the count, 0 at the end. */
export type ByteReader = number | { read(bytes: Uint8Array): number };

/** What every loader takes. */
export interface LoadOptions {
  /**
   * `true` refuses a file that has no trailer, as a half-written one has none. `false` ignores any, so
   * that the file's last bytes cannot pass for one. By default, one is used if it is there.
   */
  trailer?: boolean | undefined;
  /**
   * Makes the views of `eps.any` remember nothing and refuse changes, for data larger than the heap.
   * Other types' views are like that anyway, and a full copy is the caller's own.
   */
  readOnly?: boolean | undefined;
  /**
   * For a type's own loaders: reads a file that another version of the type stored. `true` takes that
   * version from the trailer. For a file with no trailer, `from` lists the types that may have stored it.
   */
  evolve?: boolean | { from?: readonly { readonly isZeroCopy: boolean }[] | undefined } | undefined;
}

/** Hints to the operating system. They change speed, never results; it may ignore any of them. */
export interface MapOptions {
  /** How the pages will be read: `'sequential'` reads further ahead, `'random'` not at all. */
  access?: 'sequential' | 'random' | undefined;
  /** Asks for transparent huge pages, which speed up random reads of large data. Linux only. */
  hugePages?: boolean | undefined;
  /** Brings every page in before returning, so that no later read waits for the disk. */
  populate?: boolean | undefined;
}

/** Is told how many bytes are done. The total is `undefined` while it is unknown, as when writing. */
export type ProgressListener = (bytes: number, totalBytes: number | undefined) => void;

/** Options of every asynchronous call. */
export interface AsyncOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: Global<'AbortSignal', { readonly aborted: boolean }> | undefined;
  /** Is called with the progress between steps. An error that it throws stops the work. */
  onProgress?: ProgressListener | undefined;
}

/** How a value is stored. */
export interface StoreOptions extends SerializeOptions {
  /** Waits until the file is on the disk, so that it survives a power cut. The default is true. */
  sync?: boolean | undefined;
  /** Is called with the bytes written so far, and last with the file's size. */
  onProgress?: ProgressListener | undefined;
}

/** How a value is stored asynchronously. */
export interface StoreAsyncOptions extends StoreOptions, AsyncOptions {}
