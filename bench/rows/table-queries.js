import { randomQueries } from '../data/made-up.js';
import { digest, weighString } from '../harness/answers.js';
import { tableData } from '../harness/table-data.js';
import { measure } from '../harness/timing.js';
import { eps } from '../library.js';
import { requireAddon } from '../peers/addons.js';

const QUERIES = 20_000;

function mapTable(file, rows, index) {
  eps.tableOf(rows, { index }).store(file, rows, { sync: false });
  return eps.mmap(file).uncase();
}

/** Each sums the positive delays by origin. */
const GROUPINGS = {
  heap(flights) {
    const sums = new Map();
    flights.forEach(({ origin, delay }) => {
      if (delay > 0) sums.set(origin, (sums.get(origin) ?? 0) + delay);
    });
    return sums;
  },
  epserde: (flights) => GROUPINGS.heap(flights.select('origin', 'delay')),
  'epserde-batches'(flights) {
    const sums = new Map();
    for (const { length, columns } of flights.batches()) {
      const { codes, values: origins } = columns.origin;
      const delays = columns.delay.values;
      const byCode = new Float64Array(origins.length);
      for (let i = 0; i < length; i++) if (delays[i] > 0) byCode[codes[i]] += delays[i];
      origins.forEach((origin, code) => {
        if (byCode[code] > 0) sums.set(origin, (sums.get(origin) ?? 0) + byCode[code]);
      });
    }
    return sums;
  },
};

const grouping = (name) => ({
  async run({ size, scratch }) {
    const open = () =>
      name === 'heap'
        ? tableData.flights.make(size)
        : mapTable(scratch, tableData.flights.make(size));
    const flights = open();
    const { time, result } = await measure(() => GROUPINGS[name](flights), {
      share: 2,
      minCalls: 3,
    });
    return {
      answer: digest([...result].toSorted()),
      times: { group: time },
      bytes: { peak: null },
    };
  },
});

const groupRow = {
  name: 'table-group',
  title:
    'Sum the positive delays of flights by origin: through select, through batches, and over objects on the heap',
  items: 'rows',
  size: tableData.flights.size,
  quickSize: 3000,
  contestants: Object.fromEntries(Object.keys(GROUPINGS).map((name) => [name, grouping(name)])),
  targets: [
    { figure: 'group', against: 'heap', atMost: 1.5 },
    { figure: 'group', of: 'epserde-batches', against: 'heap', fasterBy: 3 },
  ],
};

/** Each stores rows with an index on `id` and on a column of text, and gives the two look-ups. */
const DATABASES = {
  epserde(file, rows, text) {
    const table = mapTable(file, rows, ['id', text]);
    return {
      byId: (id) => table.where('id', id).at(0),
      byPrefix: (prefix) => table.where(text, { prefix }).sortedBy(text).slice(0, 10).toArray(),
    };
  },
  'better-sqlite3'(file, rows, text) {
    const Database = requireAddon('better-sqlite3');
    const writer = new Database(file);
    const names = Object.keys(rows[0]);
    writer.exec(`create table rows (${names.join().replace('id', 'id integer primary key')})`);
    const insert = writer.prepare(`insert into rows values (${names.map((name) => `@${name}`)})`);
    writer.transaction(() => rows.forEach((row) => insert.run(row)))();
    writer.exec(`create index by_text on rows (${text})`).close();
    // Its fastest reads: from a mapping, with no lock to take for each query.
    const database = new Database(file, { readonly: true });
    database.pragma('mmap_size = 2000000000');
    database.exec('begin');
    const byId = database.prepare('select * from rows where id = ?');
    const byPrefix = database.prepare(
      `select * from rows where ${text} >= ? and ${text} < ? order by ${text} limit 10`,
    );
    return {
      byId: (id) => byId.get(id),
      byPrefix: (prefix) => byPrefix.all(prefix, `${prefix}\u{10ffff}`),
    };
  },
};

function lookUpRow(name, text, prefixLength) {
  const idAt = (i) => 7 * i + 1;
  const weigh = (row) => row.id + weighString(row[text]);
  const lookingUp = (open) => ({
    async run({ size, scratch }) {
      const prepare = () => {
        const rows = tableData[name].make(size).map((row, i) => ({ id: idAt(i), ...row }));
        const positions = [...randomQueries(size, QUERIES)];
        const prefixes = positions
          .slice(0, QUERIES / 10)
          .map((i) => [...rows[i][text]].slice(0, prefixLength).join(''));
        return { ids: positions.map(idAt), prefixes, ...open(scratch, rows, text) };
      };
      const { ids, prefixes, byId, byPrefix } = prepare();
      const sumOf = (rows) => rows.reduce((sum, row) => sum + weigh(row), 0);
      const one = await measure(() => ids.reduce((sum, id) => sum + weigh(byId(id)), 0), {
        share: 2,
      });
      const ten = await measure(
        () => prefixes.reduce((sum, prefix) => sum + sumOf(byPrefix(prefix)), 0),
        { share: 2 },
      );
      return {
        answer: [one.result, ten.result],
        times: { key: one.time / ids.length, prefix: ten.time / prefixes.length },
        bytes: { peak: null },
      };
    },
  });
  return {
    name: `table-look-up-${name}`,
    title: `Get one row by a random id, and the first ten whose ${text} has a random prefix`,
    items: name,
    size: tableData[name].size,
    quickSize: 3000,
    contestants: {
      epserde: lookingUp(DATABASES.epserde),
      'better-sqlite3': lookingUp(DATABASES['better-sqlite3']),
    },
    targets: ['key', 'prefix'].map((figure) => ({
      figure,
      against: 'better-sqlite3',
      fasterBy: 3,
    })),
  };
}

const opening = (times) => ({
  async run({ size, scratch }) {
    const flights = tableData.flights.make(size);
    const type = eps.tableOf(flights, { index: ['origin', 'date'] });
    type.store(scratch, Array(times).fill(flights.splice(0)), { sync: false });
    const open = () => {
      const mapped = type.mmap(scratch);
      const { delay } = mapped.uncase().at(size - 1);
      mapped.close();
      return delay;
    };
    const { time, result } = await measure(open, { chargeCleanUp: true });
    return { answer: result, times: { open: time }, bytes: { peak: null } };
  },
});

const openRow = {
  name: 'table-open',
  title:
    'Open a table of flights with two indexes, read one row, close; and the same with ten times the rows',
  items: 'rows',
  size: tableData.flights.size,
  quickSize: 3000,
  contestants: { epserde: opening(1), 'epserde-tenfold': opening(10) },
  targets: [{ figure: 'open', of: 'epserde-tenfold', against: 'epserde', atMost: 1.2 }],
};

export default [
  groupRow,
  lookUpRow('cities', 'name', 3),
  lookUpRow('flights', 'date', 13),
  openRow,
];
