// `#slips` in Node, whose own SHA-256 is fast enough for a search.

import { createHash } from 'node:crypto';
import { type Finding, explainSlip } from '../format/explain/slips/explain.js';
import type { Header } from '../format/header.js';
import type { Description } from '../types/description.js';

function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** A program may try one file many times, or many files of one type, so each type keeps its latest finding. */
const latest = new WeakMap<Description, { key: string; finding: Finding }>();

/** Looks for the one mistake that keeps `expected` from having the hashes of a header. */
export function findSlip(
  header: Header,
  expected: Description,
  cause: 'TYPE_HASH' | 'ALIGN_HASH',
  expectedName: string,
): Finding {
  const key = `${header.minor} ${header.typeHash}${header.alignHash} ${header.typeName}`;
  if (latest.get(expected)?.key !== key) {
    const finding = explainSlip({ header, expected, cause, sha256 }, expectedName);
    latest.set(expected, { key, finding });
  }
  return latest.get(expected)!.finding;
}
