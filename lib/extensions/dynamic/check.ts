// The full check of a dynamic value: its ε-copy and its full copy can be read, and will agree.

import { isFailure } from '../../support/errors.js';
import { MAX_VALUE_DEPTH, valueTooDeep } from '../../support/limits.js';
import type { Steps } from '../../support/steps.js';
import { type Keys, checkDistinct, checkTable } from '../map/check-slots.js';
import { type Container, Cursor, damagedValue } from './cursor.js';
import { appendPropertyName } from './keys.js';
import { Parts } from './parts.js';
import * as tags from './tags.js';

const VALUES_PER_STEP = 2 ** 14;

/** The values of a container that are still to be checked. */
interface Run {
  next: number;
  readonly end: number;
}

function* checkKeys(parts: Parts): Steps {
  const keys: Keys = { count: parts.count, encode: appendPropertyName, at: (i) => parts.keyAt(i) };
  if (parts.count > tags.MAX_UNHASHED_PROPERTIES) yield* checkTable(keys, parts.readTable());
  else checkDistinct(keys);
}

/** Checks what a container has besides its parts, and returns where those are. */
function* checkContainer(cursor: Cursor, container: Container): Steps<Run> {
  const { tag, count, first, end } = container;
  const parts = new Parts(cursor, container);
  const valuesInPart = tag === tags.OBJECT || tag === tags.MAP ? 2 : 1;
  let at = first;
  for (let i = 0; i < count; i++) {
    const isSampled = parts.samples < end && i % tags.SAMPLE_STRIDE === 0;
    if (isSampled && parts.sampleAt(i / tags.SAMPLE_STRIDE) !== at) throw damagedValue();
    for (let j = 0; j < valuesInPart; j++) at = cursor.endOf(at, parts.samples);
  }
  const hasTable = tag === tags.OBJECT && count > tags.MAX_UNHASHED_PROPERTIES;
  // Up to three bytes of padding come before a table.
  const gap = (hasTable ? parts.readTable().start : parts.samples) - at;
  if (gap < 0 || gap > (hasTable ? 3 : 0)) throw damagedValue();
  if (tag === tags.OBJECT) yield* checkKeys(parts);
  return { next: first, end: at };
}

function checkLeaf(cursor: Cursor, at: number, end: number): void {
  try {
    cursor.leaf(at, end, false);
  } catch (error) {
    // What only this runtime cannot hold, such as a Float16Array, is sound.
    if (!isFailure(error, 'LIMIT')) throw error;
  }
}

export function* checkDynamic({ bytes }: { bytes: Uint8Array }): Steps {
  const cursor = new Cursor(bytes);
  if (cursor.endOf(0, bytes.length) !== bytes.length) throw damagedValue();
  const runs: Run[] = [{ next: 0, end: bytes.length }];
  let values = 0;
  for (let run = runs.at(-1); run !== undefined; run = runs.at(-1)) {
    const at = run.next;
    if (at === run.end) {
      runs.pop();
      continue;
    }
    if (++values % VALUES_PER_STEP === 0) yield;
    run.next = cursor.endOf(at, run.end);
    if (!cursor.isContainer(at)) checkLeaf(cursor, at, run.next);
    else if (runs.length > MAX_VALUE_DEPTH) throw valueTooDeep();
    else runs.push(yield* checkContainer(cursor, cursor.container(at, run.next)));
  }
}
