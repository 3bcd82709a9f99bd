// JSON.parse for text with numbers that it would round or refuse. They pass through it as marked strings.

import { LONG_INTEGER_DIGITS } from './lexer.js';

/** Random, so that no string of the input begins with it. */
const MARK = `#${crypto.randomUUID().slice(-12)}${crypto.randomUUID().slice(-8)}`;

const STRING_OR_SPECIAL_NUMBER = new RegExp(
  `"|(?<![\\w.+-])(-?\\d{${LONG_INTEGER_DIGITS},}|-?Infinity|NaN)(?![\\w.])`,
  'g',
);

/** The position after the string whose content begins at `start`. */
function endOfString(json: string, start: number): number {
  for (let quote = json.indexOf('"', start); ; quote = json.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (json[quote - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
}

function withMarks(json: string): string {
  const pattern = STRING_OR_SPECIAL_NUMBER;
  let [marked, copied] = ['', 0];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(json); match !== null; match = pattern.exec(json)) {
    const number = match[1];
    if (number === undefined) {
      pattern.lastIndex = endOfString(json, pattern.lastIndex);
    } else if (!Number.isSafeInteger(Number(number))) {
      marked += `${json.slice(copied, match.index)}"${MARK}${number}"`;
      copied = pattern.lastIndex;
    }
  }
  return marked + json.slice(copied);
}

function unmarked(marked: string): number | bigint {
  const text = marked.slice(MARK.length);
  return /\d$/.test(text) ? BigInt(text) : Number(text);
}

/** Parses JSON that has been checked. An integer beyond ±2^53 becomes a bigint. */
export function parseExactly(json: string): unknown {
  const root = [JSON.parse(withMarks(json)) as unknown];
  // A reviver would recurse, and JSON may nest deeper than calls can.
  const pending: object[] = [root];
  while (pending.length > 0) {
    const container = pending.pop() as Record<string | number, unknown>;
    for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      const value = container[key];
      if (typeof value === 'object' && value !== null) pending.push(value);
      else if (typeof value === 'string' && value.startsWith(MARK))
        container[key] = unmarked(value);
    }
  }
  return root[0];
}
