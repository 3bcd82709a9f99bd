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

/** Prints a long list as an array, of which only the first items are made. */
export function inspectList(
  length: number,
  firstItems: (count: number) => unknown[],
  ...[depth, options, print]: InspectArguments
): string {
  const shown = firstItems(Math.min(length, INSPECTED_ITEMS, options.maxArrayLength ?? Infinity));
  // The limit also holds for the lists inside, so it is lowered only where it must be.
  const maxArrayLength = shown.length < length ? shown.length : options.maxArrayLength;
  // Node prints "... n more items" for the holes, and reads none of them.
  shown.length = Math.min(length, 2 ** 32 - 1);
  return print(shown, { ...options, depth: options.depth === null ? null : depth, maxArrayLength });
}

/** Prints the first items of a lazy collection, gathered in an ordinary one, and counts the rest. */
export function inspectSample(
  name: string,
  size: number,
  sample: (count: number) => object,
  ...[depth, options, print]: InspectArguments
): string {
  if (depth < 0) return options.stylize(`[${name || 'Object'}]`, 'special');
  const count = Math.min(size, INSPECTED_ITEMS);
  const printed = print(sample(count), {
    ...options,
    depth: options.depth === null ? null : depth,
  });
  const body = printed.slice(printed.indexOf('{'));
  const more = `... ${size - count} more item${size - count === 1 ? '' : 's'}`;
  const whole =
    count === size
      ? body
      : body.replace(
          /(\s)}$/,
          (_, space: string) => `,${space === '\n' ? '\n  ' : ' '}${more}${space}}`,
        );
  return name === '' ? whole : `${name} ${whole}`;
}

/**
 * The value of a property that every lazy collection has. Its items are not properties, so without
 * it `assert.deepEqual` would call any two equal, and `structuredClone` would drop them in silence.
 */
export function lazyMark(): symbol {
  return Symbol('a mapped collection; copy it with eps.toFull to clone or compare it');
}
