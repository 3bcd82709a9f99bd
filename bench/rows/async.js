import { filled, flatStrings, numberAt, stringAt } from '../data/made-up.js';
import { Numbers, Strings } from '../data/types.js';
import { sumNumbers, sumOver, weighString, weighStrings } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { measureStall } from '../harness/timing.js';

function asyncRow({ name, type, input, makeValue, consume, ...rest }) {
  /** `prepare` gives the call to time, and `valueOf` turns its result into the stored value. */
  const calling = (prepare, valueOf) => ({
    async run(trial) {
      const { time, stall, result } = await measureStall(prepare(trial));
      return {
        answer: consume(valueOf(result, trial)),
        times: { call: time, 'longest stall': stall },
      };
    },
  });

  const loading = (load, valueOf) =>
    calling(({ size }) => load.bind(null, inputFile(input, size)), valueOf);

  function prepareStore({ size, scratch }) {
    const value = makeValue(size);
    return () => type.storeAsync(scratch, value, { sync: false });
  }

  async function prefetch(file) {
    const memCase = type.mmap(file);
    await memCase.prefetch();
    return memCase;
  }

  return {
    name,
    title: 'The longest stall of the event loop during the first async call of a process',
    ...rest,
    contestants: {
      'epserde-storeAsync': calling(prepareStore, (_, { scratch }) => type.mmap(scratch).uncase()),
      'epserde-loadFullAsync': loading(
        (file) => type.loadFullAsync(file),
        (value) => value,
      ),
      'epserde-loadMemAsync': loading(
        (file) => type.loadMemAsync(file),
        (memCase) => memCase.uncase(),
      ),
      'epserde-prefetch': loading(prefetch, (memCase) => memCase.uncase()),
    },
    targets: [],
  };
}

export default [
  asyncRow({
    name: 'async-numbers',
    items: 'f64',
    size: 2 ** 25,
    quickSize: 2 ** 18,
    type: Numbers,
    input: 'epsNumbers',
    makeValue: (size) => filled(Float64Array, size, numberAt),
    consume: sumNumbers,
    expected: (size) => sumOver(size, numberAt),
  }),
  asyncRow({
    name: 'async-strings',
    items: 'strings',
    size: 2_000_000,
    quickSize: 20_000,
    type: Strings,
    input: 'epsStrings',
    makeValue: (size) => flatStrings(size, stringAt),
    consume: weighStrings,
    expected: (size) => sumOver(size, (i) => weighString(stringAt(i))),
  }),
];
