// Reading a file of 2 GB by ranges, from a server on this machine that counts what it is asked for.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { numberAt, scatter, stringKeyAt } from '../data/made-up.js';
import { digest } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { inBench } from '../harness/folders.js';
import { collectGarbage } from '../harness/memory.js';
import { median } from '../harness/statistics.js';
import { measureOnce } from '../harness/timing.js';
import * as data from '../jobs/remote/inputs.js';
import { eps } from '../library.js';

const DELAY_MS = 30;
const LOOK_UPS = 10;

const orders = { items: 'orders', size: 10_000_000, quickSize: 10_000, largestSize: 10_000_000 };
const numbers = { items: 'f64', size: 250_000_000, quickSize: 200_000, largestSize: 250_000_000 };
const isQuick = (size) => size === orders.quickSize;
const idsIn = (size) =>
  Array.from({ length: isQuick(size) ? 1 : LOOK_UPS }, (_, i) => scatter(i) % size);
const library = () => import('../../dist/bundle/remote.js');

const get = (url, start, end) => fetch(url, { headers: { range: `bytes=${start}-${end - 1}` } });

/** Gives `work` the URL of an input, and a function that gives the cost since its last call and sets the delay. */
async function serving(input, size, work) {
  const file = inputFile(input, size, 'remote');
  const server = fork(inBench('jobs/remote/server.js'), [file], { execArgv: [] });
  const reply = async () => (await once(server, 'message'))[0];
  const takeCost = (delay = 0) => (server.send(delay), reply());
  try {
    return await work(await reply(), takeCost, fs.statSync(file).size);
  } finally {
    server.disconnect();
  }
}

/** Each look-up opens the file anew. The time is their median, and the counts are their worst. */
const lookingUp = (input, load) => ({
  run: ({ size }) =>
    serving(input, size, async (url, takeCost, fileBytes) => {
      const { open, find } = await load(size, fileBytes);
      const trials = [];
      const delay = isQuick(size) ? 0 : DELAY_MS;
      for (const id of idsIn(size)) {
        await takeCost(delay);
        const opened = await measureOnce(() => open(url));
        const opening = await takeCost(delay);
        const found = await measureOnce(() => find(opened.result, id));
        const finding = await takeCost();
        assert.deepEqual(await find(opened.result, id), found.result);
        trials.push({ opened, opening, found, finding, again: await takeCost() });
      }
      const worst = (costOf) => Math.max(...trials.map(costOf));
      const inAll = (name) => worst(({ opening, finding }) => opening[name] + finding[name]);
      return {
        answer: digest(trials.map(({ found }) => found.result)),
        times: { time: median(trials.map(({ opened, found }) => opened.time + found.time)) },
        counts: {
          requests: inAll('requests'),
          'round trips': inAll('round trips'),
          'to open': worst(({ opening }) => opening['round trips']),
          again: worst(({ again }) => again.requests),
        },
        bytes: { fetched: inAll('fetched'), file: fileBytes },
      };
    }),
});

const ours = (input, handleOf) =>
  lookingUp(input, async (size) => {
    const { openRemote } = await library();
    return { open: openRemote, find: (file, id) => handleOf(file, id, size).value() };
  });

/** It is told the size, keeps the metadata and the ranges that it has read, and uses every index. */
const hyparquet = (queryOf) =>
  lookingUp('parquetOrders', async (size, byteLength) => {
    const parquet = await import('hyparquet');
    const indexes = { useOffsetIndex: true, usePageIndex: true };
    return {
      async open(url) {
        const file = parquet.cachedAsyncBuffer(
          await parquet.asyncBufferFromUrl({ url, byteLength }),
        );
        return { file, metadata: await parquet.parquetMetadataAsync(file) };
      },
      find: (opened, id) => parquet.parquetQuery({ ...opened, ...indexes, ...queryOf(id, size) }),
    };
  });

/** It keeps none of the bytes, so it is the least that a look-up after a download could take. */
const download = (input) => ({
  idle: true,
  run: ({ size }) =>
    serving(input, size, async (url, takeCost) => {
      await takeCost(DELAY_MS);
      const { time } = await measureOnce(async () =>
        (await fetch(url)).body.pipeTo(new WritableStream()),
      );
      return { times: { time: time }, bytes: { fetched: (await takeCost()).fetched } };
    }),
});

function lookUpRow({ name, task, input, handleOf, expected, queryOf, isDeep }) {
  return {
    name: `remote-${name}`,
    title: `Open a remote file and get ${task}, with ${DELAY_MS} ms added to each request`,
    remoteTask: task[0].toUpperCase() + task.slice(1),
    ...orders,
    rounds: 1,
    expected: (size) => digest(idsIn(size).map((id) => expected(id, size))),
    contestants: {
      epserde: ours(input, handleOf),
      ...(queryOf && { hyparquet: hyparquet(queryOf) }),
      download: download(input),
    },
    targets: [
      { figure: 'to open', limit: 2 },
      isDeep ? { figure: 'round trips', limit: 12 } : { figure: 'requests', limit: 8 },
      { figure: 'fetched', limit: isDeep ? 2e6 : 1e6 },
      { figure: 'again', limit: 0 },
      ...(queryOf ? [{ figure: 'time', against: 'hyparquet' }] : []),
      { figure: 'time', against: 'download' },
    ],
  };
}

const customerOf = (id, size) => data.orderAt(id, size).customer;

function firstOfShop(id, size) {
  const found = [];
  for (let i = 0; found.length < 10; i++)
    if (data.shopAt(i) === data.shopAt(id)) found.push(data.orderAt(i, size));
  return found;
}

const LOOK_UP_ROWS = [
  {
    name: 'vector',
    task: 'an item of a vector',
    input: 'epsOrderVector',
    handleOf: (file, id) => file.at(id),
    expected: data.orderAt,
  },
  {
    name: 'map',
    task: 'a key of a map',
    input: 'epsOrderMap',
    handleOf: (file, id) => file.at(stringKeyAt(id)),
    expected: data.orderAt,
  },
  {
    name: 'row',
    task: 'a row of a table by its position',
    input: 'epsOrderTable',
    handleOf: (file, id) => file.slice(id, id + 1),
    queryOf: (id) => ({ rowStart: id, rowEnd: id + 1 }),
    expected: (id, size) => [data.orderAt(id, size)],
  },
  {
    name: 'key',
    task: 'the first ten rows of a frequent indexed key',
    input: 'epsOrderTable',
    handleOf: (file, id) => file.where('shop', data.shopAt(id)).slice(0, 10),
    queryOf: (id) => ({ filter: { shop: { $eq: data.shopAt(id) } }, rowEnd: 10 }),
    expected: firstOfShop,
    isDeep: true,
  },
  {
    name: 'spread',
    task: 'the ten rows of an indexed key, which lie far apart',
    input: 'epsOrderTable',
    handleOf: (file, id, size) => file.where('customer', customerOf(id, size)),
    queryOf: (id, size) => ({ filter: { customer: { $eq: customerOf(id, size) } } }),
    expected: (id, size) =>
      Array.from({ length: data.ORDERS_PER_CUSTOMER }, (_, i) =>
        data.orderAt(customerOf(id, size) + (i * size) / data.ORDERS_PER_CUSTOMER, size),
      ),
    isDeep: true,
  },
  {
    name: 'any',
    task: 'a path six deep in `eps.any`',
    input: 'epsOrderSites',
    handleOf(file, id) {
      const [site, order] = [Math.floor(id / data.ORDERS_PER_SITE), id % data.ORDERS_PER_SITE];
      return file.at('sites', `site-${site}`, 'orders', order, 'buyer', 'name');
    },
    expected: data.buyerAt,
    isDeep: true,
  },
];

/** A twentieth of the file, from its middle. The server adds no delay, so only the client's own work shows. */
const fetchingPart = (load) => ({
  run: ({ size }) =>
    serving('epsManyNumbers', size, async (url) => {
      const fetchPart = await load(url);
      const trials = [];
      while (trials.length < (size === numbers.quickSize ? 1 : 5)) {
        await collectGarbage();
        const { time, result } = await measureOnce(() => fetchPart(size / 2, size / 2 + size / 20));
        trials.push({ time, answer: [result.length, result[0], result.at(-1)] });
      }
      return { answer: trials[0].answer, times: { time: median(trials.map(({ time }) => time)) } };
    }),
});

const part = {
  name: 'remote-part',
  title: 'Open a remote file, and get a twentieth of it as a typed array',
  remoteTask: '100 MB of numbers, with no delay, beside a download of just those',
  ...numbers,
  expected: (size) => [size / 20, numberAt(size / 2), numberAt(size / 2 + size / 20 - 1)],
  contestants: {
    epserde: fetchingPart(async (url) => {
      const { openRemote } = await library();
      return async (from, to) => (await openRemote(url)).slice(from, to).value();
    }),
    download: fetchingPart(async (url) => {
      const { byteLength } = eps.readHeader(await (await get(url, 0, 4096)).arrayBuffer());
      // The items follow their number, at a multiple of 8.
      const first = 8 * Math.ceil(byteLength / 8) + 8;
      return async (from, to) =>
        new Float64Array(await (await get(url, first + 8 * from, first + 8 * to)).arrayBuffer());
    }),
  },
  targets: [{ figure: 'time', against: 'download', fasterBy: 0.7 }],
};

export default [...LOOK_UP_ROWS.map(lookUpRow), part];
