// How Node, Bun and Deno print the start of a lazy value.

import { INSPECTED_ITEMS, type InspectArguments } from '../support/inspect.js';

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
