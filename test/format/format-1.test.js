import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { rustFile } from '../conformance/dialects/files.js';
import { cases } from '../conformance/dialects/fixed-cases.js';
import { LOADERS } from '../support/loaders.js';
import { plain } from '../support/plain.js';
import { useScratchFolder } from '../support/scratch.js';
import { WRITERS } from '../support/writers.js';

const ONE_OF_EACH_DIALECT = ['0.2.2', '0.4.0', '0.6.3', '0.8.0', '0.9.0', '0.11.5', '0.12.6'];

const failure = (cause, message = /./) => ({ code: `ERR_EPSERDE_${cause}`, message });

function edited(bytes, offset, ...replacement) {
  const copy = Buffer.from(bytes);
  copy.set(replacement, offset);
  return copy;
}

describe('format 1', () => {
  const scratch = useScratchFolder();
  const { type: Record, value: record } = cases.struct;

  describe('readers and writers', () => {
    for (const release of ONE_OF_EACH_DIALECT) {
      it(`loads and writes a file of ${release}`, async () => {
        const bytes = rustFile('struct', release);
        fs.writeFileSync(scratch(), bytes);
        for (const [name, load] of Object.entries(LOADERS)) {
          assert.deepEqual(plain(await load(Record, scratch())), record, name);
        }
        for (const [name, write] of Object.entries(WRITERS)) {
          assert.deepEqual(
            await write(Record, record, scratch(name), { format: release }),
            bytes,
            name,
          );
        }
      });
    }

    it('puts a trailer, with its index, after the same bytes', async () => {
      const type = eps.vec(
        eps.struct('Span', { name: eps.string, at: eps.rangeInclusive(eps.u32) }),
      );
      const value = Array.from({ length: 5000 }, (_, i) => ({
        name: `${i}`,
        at: { start: i, end: 2 * i },
      }));
      const bare = type.serialize(value, { format: '0.12' });
      await type.storeAsync(scratch(), value, { format: '0.12', sync: false });
      const stored = fs.readFileSync(scratch());
      assert.deepEqual(stored.subarray(0, bare.length), Buffer.from(bare));
      assert(stored.includes('INDX', bare.length));
      assert.deepEqual(type.mmap(scratch()).uncase().at(4321), value[4321]);
      for (const [name, load] of Object.entries(LOADERS)) {
        assert.deepEqual(plain(await load(type, scratch())), value, name);
      }
    });

    it('opens and verifies a stored file with no type in hand', () => {
      for (const format of ONE_OF_EACH_DIALECT) {
        Record.store(scratch(), record, { format, sync: false });
        eps.verify(scratch());
        assert.deepEqual(eps.loadFull(scratch()), record, format);
        assert.deepEqual(plain(eps.mmap(scratch()).uncase()), record, format);
      }
    });

    it("opens Rust's file with no type where its name spells one", () => {
      for (const release of [...ONE_OF_EACH_DIALECT, '0.10.0']) {
        fs.writeFileSync(scratch(), rustFile('option-vec', release));
        assert.deepEqual(eps.loadFull(scratch()), ['a'], release);
      }
    });

    it('reads files of several dialects in turn through one type', () => {
      const { type, value } = cases['vec-range-to'];
      for (const release of ['0.9.0', '0.12.6', '0.7.0', '0.9.0', '0.12.6']) {
        assert.deepEqual(type.deserializeFull(rustFile('vec-range-to', release)), value);
      }
      assert.deepEqual(type.deserializeFull(type.serialize(value)), value);
    });
  });

  describe('header', () => {
    const bytes = rustFile('vec', '0.9.0');
    const { type } = cases.vec;

    it('is given by readHeader, each hash as a 64-bit number', () => {
      fs.writeFileSync(scratch(), bytes);
      const hashAt = (offset) => bytes.readBigUInt64LE(offset).toString(16).padStart(16, '0');
      assert.deepEqual(eps.readHeader(scratch()), {
        major: 1,
        minor: 1,
        usizeSize: 8,
        typeHash: hashAt(13),
        alignHash: hashAt(21),
        typeName: 'alloc::vec::Vec<u64>',
        byteLength: 57,
      });
    });

    it('has rows in a schema', () => {
      const { rows } = eps.u8.serializeWithSchema(1, { format: '0.12' }).schema;
      assert.deepEqual(
        rows.slice(4).map(({ field, offset, size, ty }) => [field, offset, size, ty]),
        [
          ['TYPE_HASH', 13, 8, 'u64'],
          ['REPR_HASH', 21, 8, 'u64'],
          ['TYPE_NAME', 29, 10, '&str'],
          ['TYPE_NAME.len', 29, 8, 'usize'],
          ['TYPE_NAME.zero', 37, 2, 'u8'],
          ['ROOT', 39, 1, 'u8'],
        ],
      );
    });

    for (const [title, damaged, error] of [
      ['from a big-endian machine', edited(bytes, 8, 0, 1, 0, 1), failure('ENDIANNESS')],
      ['from a 16-bit machine', edited(bytes, 12, 2), failure('USIZE_SIZE', /2-byte pointers/)],
      ['of format 1.2', edited(bytes, 10, 2), failure('VERSION', /format 1\.2/)],
      ['of format 0.0', edited(bytes, 8, 0, 0, 0, 0), failure('VERSION', /format 0\.0/)],
      ['whose name is longer than the file', edited(bytes, 35, 1), failure('TRUNCATED')],
    ]) {
      it(`is refused ${title}`, () => {
        fs.writeFileSync(scratch(), damaged);
        assert.throws(() => type.deserializeFull(damaged), error);
        assert.throws(() => type.mmap(scratch()), error);
        assert.throws(() => eps.readHeader(scratch()), error);
      });
    }

    it('or its body, cut anywhere, is reported as cut', () => {
      for (let length = 0; length < bytes.length; length++) {
        assert.throws(() => type.deserializeFull(bytes.subarray(0, length)), failure('TRUNCATED'));
      }
    });
  });

  describe('with the wrong type', () => {
    it('shows both names, spelled alike', () => {
      const read = (release) => () => eps.vec(eps.u32).deserializeFull(rustFile('vec', release));
      assert.throws(
        read('0.9.0'),
        failure('TYPE_HASH', /holds alloc::vec::Vec<u64>, and alloc::vec::Vec<u32> was/),
      );
      assert.throws(
        read('0.12.6'),
        failure('TYPE_HASH', /holds alloc::boxed::Box<\[u64]>, and alloc::boxed::Box<\[u32]> was/),
      );
    });

    it('tells a Vec from a boxed slice where the release did', () => {
      const type = eps.boxedSlice(eps.u64);
      assert.throws(
        () => type.deserializeFull(rustFile('vec', '0.9.0')),
        failure('TYPE_HASH', /boxed form/),
      );
      assert.deepEqual(type.deserializeFull(rustFile('vec', '0.12.6')), cases.vec.value);
    });

    it('blames the alignment hash where only the layout differs', () => {
      const Pair = eps.struct('Pair', { a: eps.u64, b: eps.u8 }, { zeroCopy: true, align: 32 });
      for (const release of ONE_OF_EACH_DIALECT) {
        assert.throws(
          () => Pair.deserializeFull(rustFile('image', release)),
          failure('ALIGN_HASH', /random::Pair, and Pair/),
        );
      }
    });

    it('blames the type hash where format 1 has no such type', () => {
      assert.throws(
        () => cases.result.type.deserializeFull(rustFile('u8', '0.12.6')),
        failure('TYPE_HASH'),
      );
    });
  });

  describe('the format option', () => {
    it('takes a series for its last release', () => {
      for (const [name, series, release] of [
        ['image-aligned', '0.2', '0.2.2'],
        ['vec-string', '0.10', '0.10.4'],
        ['phantom-pointer', '0.12', '0.12.6'],
      ]) {
        const { type, value } = cases[name];
        assert.deepEqual(
          Buffer.from(type.serialize(value, { format: series })),
          rustFile(name, release),
        );
      }
    });

    it('takes any release of 0.13 for the default', () => {
      for (const format of ['0.13', '0.13.2'])
        assert.deepEqual(eps.u8.serialize(1, { format }), eps.u8.serialize(1));
    });

    for (const format of [
      '',
      '0.1',
      '0.14',
      '1.1',
      '2.0',
      '0.12.7',
      '0.012',
      '0.12.',
      'v0.12',
      '0.constructor',
    ]) {
      it(`refuses '${format}'`, () => {
        assert.throws(
          () => eps.u8.serialize(1, { format }),
          failure('VERSION', /version of the Rust crate/),
        );
      });
    }

    it('names the part that a release lacks, and leaves no file', () => {
      const type = eps.struct('Job', { outcomes: eps.vec(eps.result(eps.u8, eps.string)) });
      assert.throws(
        () => type.store(scratch(), { outcomes: [] }, { format: '0.12' }),
        failure('INVALID_TYPE', /epserde 0\.12 cannot store Result<u8, String>/),
      );
      assert.deepEqual(fs.readdirSync(scratch('')), []);
    });
  });

  describe('RangeInclusive', () => {
    const { type } = cases['range-inclusive'];

    it('is refused once exhausted, as it then holds no values', () => {
      const bytes = rustFile('range-inclusive', '0.12.6');
      const exhausted = edited(bytes, bytes.length - 1, 1);
      assert.throws(() => type.deserializeFull(exhausted), failure('INVALID_DATA', /exhausted/));
      assert.throws(() => type.deserializeEps(exhausted), failure('INVALID_DATA', /exhausted/));
    });

    it('checks its value on writing', () => {
      assert.throws(() => type.serialize(null, { format: '0.12' }), failure('INVALID_VALUE'));
      assert.throws(() => type.serialize({ start: 1 }, { format: '0.12' }), { field: 'end' });
    });
  });

  describe('where two releases share hashes and differ in padding', () => {
    for (const [name, releases] of [
      ['boxed-range-to', ['0.9.0', '0.10.0']],
      ['image-aligned', ['0.2.0', '0.2.2']],
    ]) {
      it(`tells them apart by the body: ${name}`, async () => {
        const { type, value } = cases[name];
        const [older, newer] = releases.map((release) => rustFile(name, release));
        assert.deepEqual(older.subarray(0, 29), newer.subarray(0, 29));
        assert.notEqual(older.length, newer.length);
        for (const format of releases) {
          type.store(scratch(), value, { format, sync: false });
          for (const [loader, load] of Object.entries(LOADERS)) {
            assert.deepEqual(plain(await load(type, scratch())), value, loader);
          }
        }
      });
    }

    it('refuses a body that fits neither', () => {
      const bytes = rustFile('boxed-range-to', '0.9.0').subarray(0, -17);
      assert.throws(
        () => cases['boxed-range-to'].type.deserializeFull(bytes),
        failure('INVALID_DATA', /fit no release/),
      );
    });

    it('refuses a body that fits both with different values', () => {
      // The padding before the second array takes up whatever the first one leaves.
      const type = eps.struct('Both', {
        a: eps.array(eps.rangeTo(eps.u32), 1),
        b: eps.array(eps.u128, 1),
      });
      const bytes = type.serialize({ a: [{ end: 256 ** 3 }], b: [1n] }, { format: '0.10' });
      assert.throws(() => type.deserializeFull(bytes), failure('VERSION', /fits both/));
    });

    it('refuses ranges that 0.9 pads to no power of two', () => {
      const type = eps.boxedSlice(eps.rangeTo(eps.tuple(eps.u8, 3)));
      assert.throws(
        () => type.serialize([], { format: '0.9' }),
        failure('INVALID_TYPE', /power of two/),
      );
      assert.throws(
        () => type.deserializeFull(type.serialize([], { format: '0.10.0' })),
        failure('INVALID_TYPE', /0\.9\.0, which may have written/),
      );
    });
  });
});
