import fs from 'node:fs';
import { itemsOf, scatter } from '../data/made-up.js';
import { digest, sumOver } from '../harness/answers.js';
import { contestantsOf } from '../harness/contestants.js';
import { plainForm } from '../harness/record-shapes.js';
import { measureStore } from '../harness/storing.js';
import { tableData } from '../harness/table-data.js';
import { measure } from '../harness/timing.js';
import { eps } from '../library.js';
import { codecs } from '../peers/codecs.js';

// FlatBuffers is read in place, and the records' rows show it to be among the slowest at this job.
const { epserde: _rows, FlatBuffers: _inPlace, ...peerCodecs } = codecs;
const PEERS = Object.keys(peerCodecs);

/** Each gives `{ store, load }` for some rows. Finding their type is not timed, as no peer's schema is. */
const formats = {
  epserde: (rows) => {
    const type = eps.tableOf(rows);
    return {
      store: (file) => type.store(file, rows, { sync: false }),
      load: (file) => type.loadFull(file),
    };
  },
  ...contestantsOf(peerCodecs, (loadCodec) => async (rows, data) => {
    const { encode, decode } = (await loadCodec())(data.schema, data);
    return {
      store: (file) => fs.writeFileSync(file, encode(rows)),
      load: (file) => decode(fs.readFileSync(file)),
    };
  }),
};

function codingRow(name, data) {
  const digestOf = (rows) => digest(plainForm([data.schema], rows));
  const options = { share: 3, minCalls: 3 };
  const contestants = contestantsOf(formats, (formatFor) => ({
    async run({ size, scratch }) {
      const { store, load } = await formatFor(data.make(size), data);
      const { times, bytes } = await measureStore(scratch, () => store(scratch), options);
      const { time, result } = await measure(() => load(scratch), options);
      return {
        answer: digestOf(result),
        times: { ...times, load: time },
        bytes: { file: bytes.file, peak: null },
      };
    },
  }));
  for (const peer of ['JSON', 'protobufjs', 'cbor-x', 'msgpackr']) contestants[peer].isSlow = true;
  return {
    name: `table-${name}`,
    title: `Store a table with no sync, and load every row, each with ${data.title}`,
    items: 'rows',
    size: data.size,
    quickSize: 300,
    expected: (size) => digestOf(data.make(size)),
    contestants,
    targets: [
      { figure: 'file', against: 'msgpackr', atMost: 1 },
      { figure: 'store', against: PEERS, fasterBy: 1 },
      { figure: 'load', against: PEERS, fasterBy: 2 },
    ],
  };
}

const Readings = eps.table({ id: eps.u32, sensor: eps.string, value: eps.option(eps.f32) });
const SENSORS = Array.from({ length: 200 }, (_, i) => `sensor ${i}`);
const valueAt = (i) => (i % 9 === 0 ? null : scatter(i) % 1000);
const readings = (count) =>
  itemsOf(count, (id) => ({
    id,
    sensor: SENSORS[scatter(id) % SENSORS.length],
    value: valueAt(id),
  }));

const streamRow = {
  name: 'table-stream',
  title: 'Store a table with no index from a generator, whose time is included',
  items: 'rows',
  size: 100_000_000,
  quickSize: 100_000,
  largestSize: 1_000_000_000,
  rounds: 1,
  expected: (size) => sumOver(size, valueAt),
  contestants: {
    epserde: {
      async run({ size, scratch }) {
        const store = () => Readings.store(scratch, readings(size), { sync: false });
        const figures = await measureStore(scratch, store, { share: 0 });
        const values = Readings.mmap(scratch).uncase().field('value');
        return { ...figures, answer: values.reduce((sum, value) => sum + value, 0) };
      },
    },
  },
  targets: [{ figure: 'peak', limit: 300e6 }],
};

export default [
  ...Object.entries(tableData).map(([name, data]) => codingRow(name, data)),
  streamRow,
];
