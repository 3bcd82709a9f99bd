// `#slips` in browsers and edge workers. The search for a mistake in a type helps while a program is
// being written, so a page does not carry it. In Node, `#slips` is node/slips.ts.

import type { Description } from '../types/description.js';

export function findSlip(
  _header: unknown,
  _expected: Description,
  _cause: string,
  _expectedName: string,
): { type?: Description; text?: string; note?: string } {
  return { note: 'Open it in Node to have common mistakes tried' };
}
