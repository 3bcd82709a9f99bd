import { urlAt } from '../data/made-up.js';
import { digest } from '../harness/answers.js';
import { collectGarbage } from '../harness/memory.js';
import { eps } from '../library.js';

const urlsOf = (length) => Array.from({ length }, (_, i) => urlAt(i));
const few = (strings) => strings.filter((_, i) => i % 50 === 0);

async function heapUsed() {
  // The first collection may leave what only weak references held.
  await collectGarbage();
  await collectGarbage();
  return process.memoryUsage().heapUsed;
}

/** What goes back when the strings are dropped, which leaves out the code that the decoder made. */
const keeping = (roundTrip) => ({
  async run({ size }) {
    const kept = [];
    (() => kept.push(few(roundTrip(urlsOf(size)))))();
    const before = await heapUsed();
    const answer = digest(kept.pop());
    return { answer, bytes: { kept: before - (await heapUsed()), peak: null } };
  },
});

const DECODERS = ['epserde', 'epserde-seq', 'epserde-any'];

export default {
  name: 'kept-strings',
  title: 'The heap that one string in fifty holds, once the rest are dropped',
  items: 'URLs',
  size: 1_000_000,
  quickSize: 50_000,
  rounds: 1,
  expected: (size) => digest(few(urlsOf(size))),
  contestants: {
    epserde: keeping((urls) => eps.deserializeFull(eps.serialize(urls))),
    'epserde-seq': keeping((urls) => eps.deserializeEps(eps.serialize(urls))),
    'epserde-any': keeping((urls) => eps.any.deserializeFull(eps.any.serialize(urls))),
    JSON: keeping((urls) => JSON.parse(JSON.stringify(urls))),
  },
  targets: DECODERS.map((of) => ({ of, figure: 'kept', against: 'JSON', atMost: 1.5 })),
};
