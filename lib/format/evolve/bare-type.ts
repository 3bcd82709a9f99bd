// Types as a trailer has them: with the names of their roles, and with no conversion's code.

import { BoundedCache } from '../../support/bounded-cache.js';
import { memoize } from '../../support/memo.js';
import { defineTransform } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import type { OpenSource } from '../open.js';
import { confirmedType, typeTextOf } from '../stored-type.js';
import { type Reviver, parseTypeText } from '../trailer/parse-type.js';
import { printType } from '../trailer/print-type.js';

const same = <Value>(value: Value): Value => value;

const BARE: Reviver = {
  role: (role, item) => defineTransform(item, { role, decode: same, encode: same }),
  struct: same,
};

/** Using a type again reuses its comparisons and their generated code. */
const recent = new BoundedCache<Description>(64);

export function trailerTypeOf(opened: OpenSource): Description | undefined {
  const { header } = opened;
  const text = typeTextOf(opened);
  if (text === undefined) return undefined;
  const key = `${header.minor} ${header.typeHash}${header.alignHash} ${text}`;
  return recent.obtain(key, () => confirmedType(text, header, BARE));
}

/** What the trailer of a file of this type would say. */
export const asStored: (type: Description) => Description = memoize((type: Description) =>
  parseTypeText(printType(type), BARE),
);
