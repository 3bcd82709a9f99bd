import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import zlib from 'node:zlib';
import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import * as eps from 'epserde';
import { decompressLz4 } from '#lib/cli/pack/arrow/lz4.js';
import { ARROW_COLUMNS, ARROW_ROWS, ipcOf, rowsInIpc } from '../arrow/support.js';
import { useScratchFolder } from '../support/scratch.js';
import { FLIGHT_COLUMNS, flightAt, range } from '../table/support.js';
import { MAIN, assertRefused, epserde, output } from './support.js';

describe('epserde dump --arrow @once', () => {
  const file = useScratchFolder();
  const Flights = eps.table(FLIGHT_COLUMNS);

  async function dumped(...args) {
    const { status, stderr, bytes } = await epserde(['dump', file(), ...args, '--arrow']);
    assert.equal(status, 0, stderr);
    return bytes;
  }

  it('writes an IPC file, which pack turns back into the rows', async () => {
    const rows = range(20_000, flightAt);
    Flights.store(file(), rows);
    const bytes = execFileSync(process.execPath, [MAIN, 'dump', file(), '--arrow'], {
      maxBuffer: Infinity,
    });
    assert.deepEqual(rowsInIpc(bytes), rows);
    assert.equal(arrow.tableFromIPC(bytes.subarray(8)).numRows, rows.length);
    fs.writeFileSync(file('a.arrow'), bytes);
    await output('pack', file('a.arrow'), file('again.eps'));
    assert.deepEqual(eps.loadFull(file('again.eps')), rows);
  });

  it('takes the path of a table, or of a slice of one', async () => {
    const flights = range(9, flightAt);
    eps.struct('test::Airport', { flights: Flights }).store(file(), { flights });
    assert.deepEqual(rowsInIpc(await dumped('flights[-4:][1:]')), flights.slice(-3));
    const none = arrow.tableFromIPC(await dumped('flights[0:0]'));
    assert.deepEqual([none.numRows, none.numCols], [0, 7]);
    await assertRefused(['dump', file(), '--arrow'], 2, /the value is no table/);
    await assertRefused(['dump', file(), 'flights[0]', '--arrow'], 2, /flights\[0] is no table/);
  });

  it('refuses a terminal, another format, and a column that Arrow cannot hold', async () => {
    eps.table({ extra: eps.any }).store(file(), []);
    const args = ['dump', file(), '--arrow'];
    await assertRefused(args, 2, /value\.eps: extra: Arrow has no type for .*--ndjson/);
    await assertRefused([...args, '--ndjson'], 2, /give --arrow or --ndjson, not both/);
    await assertRefused(args, 2, /send it to a file/, { isTTY: true });
  });
});

describe('epserde pack of Arrow @once', () => {
  const file = useScratchFolder();
  const packing = (bytes, ...flags) => {
    fs.writeFileSync(file('input'), bytes);
    return ['pack', file('input'), file(), ...flags];
  };

  it('reads a file or a stream, gzipped or not, in any batches', async () => {
    for (const format of ['file', 'stream']) {
      const bytes = ipcOf(ARROW_COLUMNS, { format, maxBatchRows: 2 });
      await output(...packing(bytes));
      assert.deepEqual(eps.loadFull(file()), ARROW_ROWS);
      const { status } = await epserde(['pack', '-', file('piped.eps')], {
        input: [zlib.gzipSync(bytes)],
      });
      assert.equal(status, 0);
      assert.deepEqual(eps.loadFull(file('piped.eps')), ARROW_ROWS);
    }
  });

  it('indexes columns, and says what it chose', async () => {
    const { i8, day, duration } = ARROW_COLUMNS;
    const bytes = ipcOf({ i8, day, duration, fine: [flechette.timestamp(2), [0.001, 1, 2]] });
    const { rows, columns } = JSON.parse(
      await output(...packing(bytes, '--index', 'day', '--json')),
    );
    assert.equal(rows, 3);
    assert.deepEqual(columns, [
      { name: 'i8', type: 'i8', indexed: false },
      { name: 'day', type: 'Option<Date>', indexed: true },
      { name: 'duration', type: 'Option<i64>', indexed: false, note: 'nanoseconds' },
      {
        name: 'fine',
        type: 'i64',
        indexed: false,
        note: 'microseconds since 1970, as a Date cannot hold them all',
      },
    ]);
    const chosen = {
      i8: eps.i8,
      day: eps.option(eps.date),
      duration: eps.option(eps.i64),
      fine: eps.i64,
    };
    assert.equal(eps.typeOf(file()).typeHash, eps.table(chosen, { index: ['day'] }).typeHash);
    await assertRefused(packing(bytes, '--index', 'dya'), 2, /"dya" is no column/);
    await assertRefused(packing(bytes, '--any'), 2, /Arrow always becomes a table/);
  });

  it('names a type that it cannot take', async () => {
    const runs = [flechette.runEndEncoded(flechette.int32(), flechette.utf8()), ['a', 'a']];
    await assertRefused(packing(ipcOf({ runs })), 2, /input: runs: .* type RunEndEncoded/);
  });

  it('refuses data that is cut short, or has more after it', async () => {
    const columns = { utf8: ARROW_COLUMNS.utf8 };
    const [stream, whole] = ['stream', 'file'].map((format) => ipcOf(columns, { format }));
    for (const cut of [
      stream.subarray(0, 4),
      stream.subarray(0, -12),
      whole.subarray(0, 6),
      whole.subarray(0, -1),
    ])
      await assertRefused(packing(cut), 1, /input: the Arrow data is cut short/);
    await assertRefused(packing(Buffer.concat([stream, stream])), 1, /other data follows/);
    assert.ok(!fs.existsSync(file()));
  });

  it('meets any damaged byte with a table or a message @slow', async () => {
    const { dictionary, list, vector, struct, map, price, ns, nothing } = ARROW_COLUMNS;
    for (const format of ['stream', 'file']) {
      const bytes = ipcOf(
        { dictionary, list, vector, struct, map, price, ns, nothing },
        { format },
      );
      const statuses = new Set();
      for (let at = 0; at < bytes.length; at += 3) {
        const { status, stderr } = await epserde(
          packing(bytes.with(at, bytes[at] ^ (at % 2 ? 0x7f : 0x81))),
        );
        assert.ok(status <= 2, `byte ${at}: ${stderr}`);
        statuses.add(status);
      }
      assert.ok(statuses.has(0) && statuses.has(1));
    }
  });

  it('decompresses LZ4, and refuses a damaged frame', () => {
    // pyarrow's compress(text, 'lz4') gave this.
    const frame = Buffer.from(
      '04224d186040823d0000002f61620200ffff45f0242c207468656e20666f7274792d6f64642062797465732077686963682068617665206e6f206d6174636820696e207468656d2e00000000',
      'hex',
    );
    const text = `${'ab'.repeat(300)}, then forty-odd bytes which have no match in them.`;
    assert.equal(Buffer.from(decompressLz4(frame, text.length)).toString(), text);
    const damaged = [
      [frame, text.length - 1],
      [frame, text.length + 1],
      [frame, 2 ** 40],
      [frame.subarray(0, -6), text.length],
      [Buffer.from(frame.with(14, 3)), text.length],
    ];
    for (const args of damaged)
      assert.throws(() => decompressLz4(...args), { code: 'ERR_EPSERDE_INVALID_DATA' });
  });
});
