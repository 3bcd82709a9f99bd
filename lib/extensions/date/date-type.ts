import { Type } from '../../api/type.js';
import { defineDate } from './index.js';

/** A `Date`, stored as an `f64` of its milliseconds since 1970. */
export const date: Type<Date, Date, Date, true> = new Type(defineDate);
