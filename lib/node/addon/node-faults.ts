// Faults of particular releases of Node, which the library works around.

const { bun, deno, node } = process.versions;

/** Bun and Deno claim a version of Node too, but do not share its faults. */
const release = bun || deno ? '' : node;

/** Once they are optimized, Buffer's methods write Latin-1 for UTF-8 (nodejs/node#54521). */
export const BUFFER_MISWRITES_UTF8: boolean = release === '22.7.0';

/** V8 aborts when it counts a larger buffer as memory in use (nodejs/node#65534). */
export const MAX_COUNTED_BYTES: number = /^26\.[0-8]\./.test(release) ? 2 ** 35 - 1 : Infinity;
