// A string that is cut from a longer one keeps all of that alive.
import assert from 'node:assert/strict';
import { inNewProcess } from '../support/child.js';

/** For each decoder and length, the heap that 2% of the strings hold, over that after JSON.parse. */
async function keptRatios(eps, suxEntry) {
  const { RearCodedList } = await import(suxEntry);
  const few = (strings) => Array.from(strings).filter((_, i) => i % 50 === 0);
  const full = (value) => eps.deserializeFull(eps.serialize(value));
  const view = (value) => eps.deserializeEps(eps.serialize(value));
  const DECODERS = {
    parsed: (strings) => JSON.parse(JSON.stringify(strings)),
    full,
    Seq: view,
    records: (strings) => full(strings.map((text) => ({ a: 'a', text }))).map(({ text }) => text),
    irregular: (strings) => full([...strings, [1], {}]).slice(0, -2),
    any: (strings) => eps.any.deserializeFull(eps.any.serialize(strings)),
    sux: (strings) => RearCodedList.from(strings),
  };
  const heapUsed = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed);
  const heldBy = (make) => {
    const kept = [];
    (() => kept.push(make()))();
    heapUsed();
    const before = heapUsed();
    kept.pop();
    return before - heapUsed();
  };
  const ratios = {};
  for (const length of [16, 100]) {
    const strings = Array.from({ length: 50_000 }, (_, i) => `${i}`.padStart(length, 'x'));
    let parsed;
    for (const [name, decode] of Object.entries(DECODERS)) {
      // The heap also shrinks now and then by code that V8 drops, so the median of five counts.
      const sizes = Array.from({ length: 5 }, () => heldBy(() => few(decode(strings))));
      const bytes = sizes.toSorted((a, b) => a - b)[2];
      ratios[`${name} ${length}`] = bytes / (parsed ??= bytes);
    }
  }
  return ratios;
}

describe('strings that are kept @once @slow', () => {
  it('hold about what they do after JSON.parse', () => {
    const ratios = inNewProcess(keptRatios, [import.meta.resolve('epserde/sux')], {
      NODE_OPTIONS: '--expose-gc',
    });
    for (const [name, ratio] of Object.entries(ratios))
      assert.ok(ratio > 0.5 && ratio <= 1.5, `${name}: ${ratio}`);
  });
});
