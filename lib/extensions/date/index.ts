// A Date, stored as its milliseconds.

import { defineScalar, defineTransform } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import { expectKind } from '../kinds.js';

const DATE: Description = defineTransform(defineScalar('f64'), {
  role: 'date',
  label: 'Date',
  typeScript: () => 'Date',
  definedBy: { name: 'date' },
  encode: (date: unknown): number => expectKind<Date>(date, 'date', 'a Date').getTime(),
  decode: (time: number): Date => new Date(time),
});

export function defineDate(): Description {
  return DATE;
}
