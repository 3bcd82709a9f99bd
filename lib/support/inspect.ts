// How lazy values print themselves in Node, Bun and Deno.

/** The method that `console.log` calls. It can be named on any platform. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** How many items a lazy value decodes in order to be printed. */
export const INSPECTED_ITEMS = 10;

interface InspectOptions {
  readonly depth?: number | null | undefined;
  readonly maxArrayLength?: number | null | undefined;
  stylize(text: string, style: 'special'): string;
}

export type InspectArguments = [
  depth: number,
  options: InspectOptions,
  inspect: (value: unknown, options: InspectOptions) => string,
];

/**
 * The value of a property that every lazy collection has. Its items are not properties, so without
 * it `assert.deepEqual` would call any two equal, and `structuredClone` would drop them in silence.
 */
export function lazyMark(): symbol {
  return Symbol('a mapped collection; copy it with eps.toFull to clone or compare it');
}
