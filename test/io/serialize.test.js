import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { fileOf, pad, text, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { WRITERS } from '../support/writers.js';

const Row = eps.struct('t::Row', { name: eps.string, values: eps.vec(eps.u16) });
const row = { name: 'a', values: [1, 2] };
const rowBytes = fileOf(Row, text('a'), u64(2), pad(2), '0100 0200');
const Bytes = eps.vec(eps.u8);

describe('serializing', () => {
  const file = useScratchFolder();

  it('is not left broken by a huge write or a failed one', async () => {
    const values = Array(1_000_000).fill(0xffff);
    for (const write of Object.values(WRITERS)) {
      await write(Row, { name: 'huge', values }, file());
      assert.deepEqual(await write(Row, row, file()), rowBytes);
      await assert.rejects(
        async () => write(Row, { name: 'bad', values: [...values, -1] }, file()),
        failure('INVALID_VALUE', { field: 'values[1000000]' }),
      );
      assert.deepEqual(await write(Row, row, file()), rowBytes);
    }
  });

  it('gives large results that later calls leave alone', () => {
    const results = [1, 2, 3].map((byte) => Bytes.serialize(new Uint8Array(1e6).fill(byte)));
    assert.deepEqual(
      results.map((bytes) => bytes.at(-1)),
      [1, 2, 3],
    );
  });

  it('can be started again by a getter', () => {
    let inner;
    const outer = {
      name: 'a',
      get values() {
        inner = Row.serialize({ name: 'another name', values: [] });
        return [1, 2];
      },
    };
    assert.deepEqual(Buffer.from(Row.serialize(outer)), rowBytes);
    assert.equal(Row.deserializeFull(inner).name, 'another name');
  });

  it('keeps the path of an error that a getter met in another call', () => {
    const outer = {
      get name() {
        return Row.serialize({ name: '', values: [-1] });
      },
    };
    assert.throws(() => Row.serialize(outer), {
      field: 'values[0]',
      message: /^values\[0]: expected/,
    });
  });

  it('refuses an array that changes its length meanwhile', async () => {
    for (const change of [(rows) => rows.push(row), (rows) => rows.pop()]) {
      for (const write of Object.values(WRITERS)) {
        const changing = {
          values: [],
          get name() {
            change(rows);
            return '';
          },
        };
        const rows = [changing, row];
        await assert.rejects(
          async () => write(eps.vec(Row), rows, file()),
          failure('INVALID_VALUE'),
        );
      }
    }
  });

  it('refuses bad options', async () => {
    for (const write of Object.values(WRITERS)) {
      for (const options of [{ trailer: 1 }, { format: 0.13 }]) {
        await assert.rejects(
          async () => write(Row, row, file(), options),
          failure('INVALID_VALUE'),
        );
      }
      await assert.rejects(
        async () => write(Row, row, file(), { format: '9.0' }),
        failure('VERSION'),
      );
    }
    assert.throws(() => Row.serialize(row, null), failure('INVALID_VALUE'));
  });

  describe('with a schema', () => {
    const Line = eps.struct('t::Line', { on: eps.option(eps.u8), ends: eps.tuple(eps.u32, 2) });
    const line = { on: 1, ends: [2, 3] };

    it('gives a row for each part, parents first', () => {
      const lines = Line.serializeWithSchema(line).schema.toCsv().split('\n');
      assert.deepEqual(lines.slice(0, 2), ['field,offset,align,size,ty', 'MAGIC,0,0,8,u64']);
      // The header takes 85 bytes and the 7 of the name.
      assert.deepEqual(lines.slice(-8), [
        'ROOT,92,0,12,t::Line',
        'ROOT.on,92,0,2,core::option::Option<u8>',
        'ROOT.on.Tag,92,0,1,u8',
        'ROOT.on.Some,93,0,1,u8',
        'ROOT.ends,94,0,10,"(u32, u32)"',
        'PADDING,94,1,2,[u8; 2]',
        'ROOT.ends.zero,96,4,8,"(u32, u32)"',
        '',
      ]);
    });

    it("shows the same rows to a writer's onField, parents last", () => {
      const writer = {
        rows: [],
        write() {},
        onField(part) {
          this.rows.push(part);
        },
      };
      Line.serializeTo(writer, line);
      assert.equal(writer.rows.at(-1).field, 'ROOT');
      assert.deepEqual(new Set(writer.rows), new Set(Line.serializeWithSchema(line).schema.rows));
    });
  });

  describe('to a writer', () => {
    it('hands over bounded pieces while it goes', () => {
      let made = 0;
      function* bytes() {
        while (made < 2 ** 22) yield made++ & 0xff;
      }
      const lags = [];
      let written = 0;
      const write = (piece) => {
        lags.push(made - written);
        written += piece.length;
      };
      assert.equal(Bytes.serializeTo({ write }, eps.iter(2 ** 22, bytes())), written);
      assert.ok(written > 2 ** 22 && Math.max(...lags) <= 2 ** 20);
    });

    it('refuses what is no writer, and one that would have to be awaited', () => {
      for (const writer of [null, {}, { write() {}, onField: 1 }, { async write() {} }]) {
        assert.throws(() => Row.serializeTo(writer, row), failure('INVALID_VALUE'));
      }
    });

    it('refuses items of unknown number, whose length it cannot go back to', () => {
      assert.throws(
        () => Row.serializeTo({ write() {} }, { name: '', values: new Set([1]) }),
        failure('INVALID_VALUE', { field: 'values', message: /eps\.iter/ }),
      );
    });

    it('refuses a typed array that loses its memory meanwhile', () => {
      const items = new Uint8Array(new ArrayBuffer(2 ** 20, { maxByteLength: 2 ** 20 }));
      let pieces = 0;
      const write = () => ++pieces === 2 && items.buffer.resize(10);
      assert.throws(() => Bytes.serializeTo({ write }, items), failure('INVALID_VALUE'));
    });
  });
});
