// What the loaders and `verify` do, on bytes in memory, which is many times faster than on a file.
import { measure } from '#lib/cli/inspect/measure.js';
import { JsonWriter } from '#lib/cli/dump/json-writer.js';
import { MemorySource } from '#lib/codec/bytes/source.js';
import {
  bodyInput,
  decodeEps,
  decodeFull,
  decodeFullInSteps,
  findContents,
  indexInSteps,
} from '#lib/format/decode.js';
import { verifySource } from '#lib/format/verify.js';
import { checkInvariants } from '#lib/schemaless/invariants.js';
import { digest } from '../damage/digest.js';
import { assertAgree, attempt, isRefusal, useEps } from '../damage/examine.js';

export function sourceOf(bytes) {
  return new MemorySource(new Uint8Array(bytes).buffer, 0, bytes.length);
}

function runToEnd(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** Reads a value in every way. If it verifies, they must all agree. */
export function readAll(bytes, choice, queries) {
  const source = sourceOf(bytes);
  const verdict = attempt(() => {
    verifySource(source, { choice, acceptStructureOnly: true });
    checkInvariants(findContents(source, choice), () => source);
  });
  const contents = attempt(() => findContents(source, choice));
  if (isRefusal(contents)) return;
  attempt(() => measure(bodyInput(source, contents), contents.shape));
  const outcomes = [
    attempt(() => digest(decodeFull(source, choice))),
    attempt(() => digest(runToEnd(decodeFullInSteps(source, contents, () => {})))),
    attempt(() => {
      const index = runToEnd(indexInSteps(source, contents));
      return digest(decodeEps(source, contents, undefined, index));
    }),
  ];
  const view = attempt(() => decodeEps(source, contents));
  if (!isRefusal(view)) attempt(() => runToEnd(new JsonWriter(view, 'compact').pieces()));
  outcomes.push(...(isRefusal(view) ? [view] : useEps(view, queries)));
  if (!isRefusal(verdict)) assertAgree(outcomes);
}
