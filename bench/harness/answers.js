// Ways to consume a result, so that contestants can be compared and no work is optimised away.
import { createHash } from 'node:crypto';

export function sumNumbers(numbers) {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) sum += numbers[i];
  return sum;
}

/** Depends on a string's content, for little more than the cost of having made it. */
export const weighString = (string) => string.length + string.charCodeAt(string.length - 1);

export function weighStrings(strings) {
  let sum = 0;
  for (const string of strings) sum += weighString(string);
  return sum;
}

export function sumOver(count, termAt) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += termAt(i);
  return sum;
}

export const digest = (value) => createHash('sha1').update(JSON.stringify(value)).digest('hex');
