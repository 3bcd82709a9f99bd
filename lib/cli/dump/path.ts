// Reads the PATH of dump, such as `points[3].x` or `words[10:20]`.

import { quoted } from '../../support/text.js';
import { UsageError } from '../problems.js';

export interface Slice {
  readonly start: number;
  readonly end: number;
}

export interface Step {
  /** A name, a slice, or an integer: a position or a key. */
  readonly selector: string | bigint | Slice;
  /** The path before this step, for messages. */
  readonly parent: string;
}

const NAME = /(?:^|\.)([^.[\]]+)/y;
const BRACKETS = /\.?\[\s*(?:(-?\d+)|(-?\d+)?\s*(:)\s*(-?\d+)?|("(?:[^"\\]|\\.)*")|'([^']*)')\s*]/y;

function badPath(path: string, at: number): Error {
  return new UsageError(
    `the path ${quoted(path)} cannot be read from character ${at + 1}; write it like points[3].x, words[10:20] or ["odd key"]`,
  );
}

function bracketed([, index, start, colon, end, json, plain]: RegExpExecArray): Step['selector'] {
  if (index !== undefined) return BigInt(index);
  if (colon !== undefined) return { start: Number(start ?? 0), end: Number(end ?? Infinity) };
  return plain ?? (JSON.parse(json!) as string);
}

export function parsePath(path: string): Step[] {
  const steps: Step[] = [];
  for (let at = path === '.' ? 1 : 0; at < path.length;) {
    NAME.lastIndex = BRACKETS.lastIndex = at;
    const name = NAME.exec(path);
    const match = name ?? BRACKETS.exec(path);
    if (match === null) throw badPath(path, at);
    try {
      steps.push({ selector: name?.[1] ?? bracketed(match), parent: path.slice(0, at) });
    } catch {
      throw badPath(path, at);
    }
    at += match[0].length;
  }
  return steps;
}
