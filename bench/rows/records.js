import { digest } from '../harness/answers.js';
import { contestantsOf } from '../harness/contestants.js';
import { plainForm, shapes } from '../harness/record-shapes.js';
import { measure } from '../harness/timing.js';
import { codecs } from '../peers/codecs.js';

const PEERS = Object.keys(codecs).filter((name) => name !== 'epserde');

const digestOf = (name, records) => digest(plainForm([shapes[name].schema], records));

function recordRow(name, title, names, size) {
  const isMixed = names.length > 1;
  const figure = (work, shape) => (isMixed ? `${work} ${shape}` : work);
  const recordsOf = (shape, count) =>
    shapes[shape].make(isMixed ? count / shapes[shape].weight : count);
  // V8 optimises a function that loops for long only on its second or third call. A mean needs
  // several full collections, or it depends on whether one fell inside.
  const options = { share: isMixed ? 1.5 : 4, minCalls: 3 };

  const coding = (load) => ({
    async run(trial) {
      const codecFor = await load();
      const jobs = names.map((shape) => ({
        shape,
        records: recordsOf(shape, trial.size),
        ...codecFor(shapes[shape].schema, shapes[shape]),
      }));
      // Code that a library shares between types must have seen them all before any is timed.
      for (const { encode, decode, records } of jobs) decode(encode(records));
      const result = { answer: [], times: {}, bytes: {} };
      for (const { shape, encode, decode, records } of jobs) {
        const encoded = await measure(() => encode(records), options);
        const decoded = await measure(() => decode(encoded.result), options);
        result.times[figure('encode', shape)] = encoded.time;
        result.times[figure('decode', shape)] = decoded.time;
        if (!isMixed) result.bytes.encoded = encoded.result.length;
        result.answer.push(digestOf(shape, decoded.result));
      }
      return result;
    },
  });

  return {
    name: `records-${name}`,
    title,
    items: isMixed ? 'small records, or fewer large ones, of each shape' : 'records',
    size,
    quickSize: 500,
    expected: (count) => names.map((shape) => digestOf(shape, recordsOf(shape, count))),
    contestants: contestantsOf(codecs, coding),
    targets: names.flatMap((shape) => [
      { figure: figure('encode', shape), against: PEERS, fasterBy: 2 },
      { figure: figure('decode', shape), against: PEERS, fasterBy: 1 },
    ]),
  };
}

export default [
  ...Object.entries(shapes).map(([name, { title, weight }]) =>
    recordRow(
      name,
      `Encode and fully decode a list of records, each with ${title}`,
      [name],
      50_000 / weight,
    ),
  ),
  recordRow(
    'mixed',
    'Four shapes of record in one process',
    ['numeric', 'short', 'text', 'nested'],
    25_000,
  ),
];
