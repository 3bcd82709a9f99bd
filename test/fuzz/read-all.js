// What the loaders and `verify` do, on bytes in memory, which is many times faster than on a file.
import { LOCAL, measure } from '#lib/cli/inspect/measure.js';
import { JsonWriter } from '#lib/cli/dump/json-writer.js';
import { MemorySource } from '#lib/codec/bytes/source.js';
import { Input } from '#lib/codec/bytes/input.js';
import { readInSteps } from '#lib/codec/read/read-steps.js';
import { buildIndexInSteps } from '#lib/codec/walk/build-index.js';
import { Pacer } from '#lib/codec/walk/pacer.js';
import { bind } from '#lib/format/bind.js';
import { bodyInput, checkEnd, decodeEps, decodeFull } from '#lib/format/decode.js';
import { OpenSource } from '#lib/format/open.js';
import { findSection } from '#lib/format/trailer/trailer.js';
import { verifySource } from '#lib/format/verify.js';
import { runToEnd } from '#lib/support/steps.js';
import { digest } from '../damage/digest.js';
import { assertAgree, attempt, isRefusal, useEps } from '../damage/examine.js';

export function sourceOf(bytes) {
  return new MemorySource(new Uint8Array(bytes).buffer, 0, bytes.length);
}

export function openBytes(bytes) {
  return new OpenSource(sourceOf(bytes));
}

function decodeInSteps(source, binding) {
  const input = new Input(source, binding.start);
  const value = runToEnd(readInSteps(input, binding.shape, new Pacer(input)));
  checkEnd(input, binding);
  return value;
}

/** Reads a value in every way. If it verifies, they must all agree. */
export function readAll(bytes, finder, queries) {
  const source = sourceOf(bytes);
  const verdict = attempt(() =>
    runToEnd(verifySource(source, { finder, inMemory: () => source, acceptStructureOnly: true })),
  );
  const binding = attempt(() => bind(new OpenSource(source), finder));
  if (isRefusal(binding)) return;
  attempt(() => measure(bodyInput(source, binding), binding.shape, LOCAL));
  const outcomes = [
    attempt(() => digest(decodeFull(source, binding))),
    attempt(() => digest(decodeInSteps(source, binding))),
    attempt(() => {
      const index = findSection(binding.trailer, 'INDX')
        ? undefined
        : runToEnd(buildIndexInSteps(new Input(source, binding.start), binding.shape));
      return digest(decodeEps(source, binding, undefined, false, index));
    }),
  ];
  const view = attempt(() => decodeEps(source, binding));
  if (!isRefusal(view)) attempt(() => runToEnd(new JsonWriter(view, 'compact').pieces()));
  outcomes.push(...(isRefusal(view) ? [view] : useEps(view, queries)));
  if (!isRefusal(verdict)) assertAgree(outcomes);
}
