// Files past 2^31 and 2^32 bytes. They are sparse, so that only their few real bytes cost anything.
import assert from 'node:assert/strict';
import { constants } from 'node:buffer';
import fs from 'node:fs';
import * as eps from 'epserde';
import { bytesOf, headerOf, text, u32, u64 } from '../support/bytes.js';
import { inNewProcess } from '../support/child.js';
import { failure } from '../support/errors.js';
import { plain } from '../support/plain.js';
import { useReplacements } from '../support/replace.js';
import { useScratchFolder } from '../support/scratch.js';

const GIB = 2 ** 30;
const Bytes = eps.vec(eps.u8);
const Strings = eps.vec(eps.string);
const words = Array.from({ length: 2000 }, (_, i) => (i % 3 ? `word ${i}` : `wörd ${i}`));
const wordBytes = bytesOf(u64(words.length), ...words.map(text));
const hasSmallTypedArrays = constants.MAX_LENGTH <= 2 ** 32;

/** Writes the type's header and then the parts. A number is a hole, and a function gets the offset. */
function writeSparse(path, type, ...parts) {
  const fd = fs.openSync(path, 'w');
  let offset = 0;
  const write = (part) => {
    if (typeof part === 'function') part(offset).forEach(write);
    else offset += typeof part === 'number' ? part : fs.writeSync(fd, part, 0, part.length, offset);
  };
  [headerOf(type), ...parts].forEach(write);
  fs.ftruncateSync(fd, offset);
  fs.closeSync(fd);
}

/** A vector of `length` items of `size` bytes, all zeros but the last. */
function endingIn(length, last) {
  const size = last.length;
  return (offset) => [
    u64(length),
    (size - ((offset + 8) % size)) % size,
    (length - 1) * size,
    last,
  ];
}

(process.platform === 'linux' ? describe : describe.skip)('huge files @slow', () => {
  const file = useScratchFolder();
  const replace = useReplacements();

  it('give numbers past 2^31 and 2^32 bytes, and what follows them', () => {
    const type = eps.struct('t::S', [Bytes, eps.vec(eps.u32), Strings, eps.string]);
    const numbers = [endingIn(2 ** 31 + 5, bytesOf('07')), endingIn(2 ** 30 + 5, u32(9))];
    writeSparse(file(), type, ...numbers, wordBytes, text('end'));
    const [bytes, integers, strings, end] = type.mmap(file()).uncase();
    assert.deepEqual(
      [bytes.length, bytes.at(-1), integers.length, integers.at(-1)],
      [2 ** 31 + 5, 7, 2 ** 30 + 5, 9],
    );
    assert.deepEqual([strings.at(1999), plain(strings), end], [words[1999], words, 'end']);
  });

  it('give the items of a Seq past 2^32 of them', () => {
    const Cell = eps.struct('t::Cell', { n: eps.u8, on: eps.bool }, { zeroCopy: true, align: 2 });
    const length = 2 ** 32 + 2;
    writeSparse(file(), eps.vec(Cell), endingIn(length, bytesOf('07 01')));
    const cells = eps.vec(Cell).mmap(file()).uncase();
    assert.equal(cells.length, length);
    assert.deepEqual(
      [cells.at(1), cells[length - 1]],
      [
        { n: 0, on: false },
        { n: 7, on: true },
      ],
    );
    assert.deepEqual([cells.field('n').at(-1), cells.slice(-2).field('n').at(1)], [7, 7]);
    assert.deepEqual(cells.slice(-1).bytes, Uint8Array.of(7, 1));
    assert.throws(() => cells.toArray(), failure('LIMIT'));
    assert.throws(() => eps.vec(Cell).loadFull(file()), failure('LIMIT'));
  });

  it("give a vector of over 2^32 numbers, or name it as past the runtime's limit", () => {
    const type = eps.struct('t::S', { inner: eps.struct('t::T', { bytes: Bytes }) });
    writeSparse(file(), type, endingIn(2 ** 32 + 1, bytesOf('07')));
    if (!hasSmallTypedArrays)
      return assert.equal(type.mmap(file()).uncase().inner.bytes[2 ** 32], 7);
    for (const method of ['mmap', 'loadFull']) {
      assert.throws(
        () => type[method](file()),
        failure('LIMIT', { field: 'inner.bytes', file: file() }),
      );
    }
  });

  it('name a string that is too long for the runtime', () => {
    const type = eps.struct('t::S', { text: eps.string, after: eps.u8 });
    writeSparse(file(), type, u64(5 * GIB), 5 * GIB, bytesOf('07'));
    const view = type.mmap(file()).uncase();
    assert.equal(view.after, 7);
    assert.throws(() => view.text, failure('LIMIT', { field: 'text' }));
    assert.throws(() => type.loadFull(file()), failure('LIMIT', { field: 'text' }));
  });

  it('give values that lie across any multiple of 512 MiB', () => {
    const Row = eps.struct('t::Row', { n: eps.u32, big: eps.u64, name: eps.option(eps.string) });
    const type = eps.struct('t::S', [eps.vec(eps.bool), eps.vec(Row), eps.string]);
    const rows = ['ascii', 'ünïcode', 'l'.repeat(70_000)].map((name) => ({ n: 1, big: 2n, name }));
    const rowBytes = bytesOf(
      u64(3),
      ...rows.flatMap(({ name }) => [u32(1), u64(2), '01', text(name)]),
    );
    // Windows overlap by 64 KiB, so each has two edges.
    for (const edge of [GIB / 2, 2 * GIB, 4 * GIB].flatMap((at) => [at, at + 2 ** 16])) {
      for (const before of [...Array(70).keys(), 30_000, rowBytes.length + 4]) {
        const filler = (offset) => [u64(edge - before - offset - 8), edge - before - offset - 8];
        writeSparse(file(), type, filler, rowBytes, text('end'));
        const [, stored, end] = type.mmap(file()).uncase();
        assert.deepEqual([stored.at(2), ...stored, end], [rows[2], ...rows, 'end']);
      }
    }
  });

  it('are stored with an index of a vector that spans over 4 GiB @once', () => {
    // Blocks of zeros become holes.
    const zeros = Buffer.alloc(2 ** 24);
    replace(fs, 'writeSync', (write) => (fd, bytes, offset, length, position) => {
      const isHole =
        length > 4096 && zeros.subarray(0, length).equals(bytes.subarray(offset, offset + length));
      return isHole ? length : write(fd, bytes, offset, length, position);
    });
    const type = eps.struct('t::S', [eps.vec(Bytes), Strings]);
    function* blocks() {
      for (let i = 0; i < 260; i++) yield* [zeros, [i % 256, 1]];
    }
    type.store(file(), [blocks(), words.values()], { sync: false });
    assert.ok(fs.statSync(file()).size > 4 * GIB);
    const [stored, strings] = type.mmap(file()).uncase();
    assert.equal(stored.length, 520);
    for (const i of [259, 0, 257, 128])
      assert.deepEqual(stored.at(2 * i + 1), Uint8Array.of(i % 256, 1));
    assert.equal(strings.at(1500), words[1500]);
  });

  it('are written and read in system calls of under 2 GiB @once', () => {
    const length = 2 ** 31 + 5;
    const sizes = [];
    const pretend = () => (_fd, _bytes, _offset, size) => (sizes.push(size), size);
    writeSparse(file(), Bytes, endingIn(length, bytesOf('07')));
    const { size } = fs.statSync(file());
    const mapped = Bytes.mmap(file()).uncase();
    replace(fs, 'writeSync', pretend);
    Bytes.store(file('copy.eps'), mapped, { trailer: false, sync: false });
    assert.equal(
      sizes.reduce((sum, one) => sum + one),
      size,
    );

    // Only the two ends are really read, since the rest is zeros already.
    replace(fs, 'readSync', (read) => (fd, bytes, offset, count, position) => {
      sizes.push(count);
      const edge = Math.min(count, 2 ** 20);
      for (const skip of [0, count - edge]) read(fd, bytes, offset + skip, edge, position + skip);
      return count;
    });
    for (const copy of [
      Bytes.loadFull(file()),
      Bytes.loadMem(file()).uncase(),
      Bytes.loadMmap(file()).uncase(),
    ]) {
      assert.deepEqual([copy.length, copy.at(-1)], [length, 7]);
    }
    assert.ok(Math.max(...sizes) < 2 ** 31 - 4096);
  });

  for (const method of ['store', 'storeAsync']) {
    it(`are streamed by ${method} in under 200 MB of memory @once`, () => {
      const stream = async ({ vec, f64 }, name, path) => {
        // The bytes are dropped, so that the disk is spared.
        const system = process.getBuiltinModule('node:fs');
        system.writeSync = (_fd, _bytes, _offset, length) => length;
        system.write = (_fd, _bytes, _offset, length, _at, done) =>
          setImmediate(done, null, length);
        const chunks = Array(5 * 1024)
          .fill(new Float64Array(2 ** 17))
          .values();
        let size,
          peak = 0;
        const onProgress = (bytes) => {
          size = bytes;
          peak = Math.max(peak, process.memoryUsage.rss());
        };
        await vec(f64)[name](path, chunks, { sync: false, onProgress });
        return [size, peak];
      };
      const [size, peak] = inNewProcess(stream, [method, file()]);
      assert.ok(size > 5 * GIB && peak < 200e6, `${peak} bytes were resident for ${size}`);
    });
  }

  it('open without their zero-copy payload being touched @once', () => {
    writeSparse(file(), eps.vec(eps.bool), endingIn(GIB, bytesOf('01')));
    const open = ({ vec, bool }, path) => {
      const before = process.memoryUsage.rss();
      return [vec(bool).mmap(path).uncase().at(-1), process.memoryUsage.rss() - before];
    };
    const [last, growth] = inNewProcess(open, [file()]);
    assert.equal(last, true);
    assert.ok(growth < GIB / 50, `${growth} bytes became resident`);
  });
});
