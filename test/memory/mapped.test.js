import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import * as sux from 'epserde/sux';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const word = (i) => String(i).padStart(8, 'w');
const mappedBytes = (value) => eps.memDbg(value).mappedBytes;
const line = (report, name) => report.children.find((child) => child.name === name);
const Point = eps.struct('Point', { x: eps.f32, flag: eps.bool }, { zeroCopy: true });

describe('memory reports of mapped values', () => {
  const file = useScratchFolder();

  function mapped(type, value) {
    type.store(file(), value, { sync: false });
    return type.mmap(file()).uncase();
  }

  function inferred(value) {
    eps.store(file(), value, { sync: false });
    return eps.mmap(file());
  }

  it("count a table's batches, its indexes and the rows that a search found", () => {
    const type = eps.table({ id: eps.u32, name: eps.string }, { index: ['id'] });
    const table = mapped(
      type,
      times(10_000, (id) => ({ id, name: word(id) })),
    );
    const report = eps.memDbg(table);
    assert.deepEqual([report.kind, report.length], ['Table', 10_000]);
    assert.ok(report.mappedBytes > 0.97 * fs.statSync(file()).size);
    // Four bytes for each key, and four for each row's number.
    assert.equal(Math.round(line(line(report, 'indexes'), 'id').mappedBytes / 10_000), 8);
    const found = line(eps.memDbg(table.where('name', { prefix: 'wwww1' })), 'selected');
    assert.deepEqual([found.length, found.mappedBytes], [1000, 0]);
    assert.equal(line(eps.memDbg(table.where('id', 7)), 'selected'), undefined);
  });

  it('tell mapped bytes from heap bytes, for every backend', () => {
    const Numbers = eps.vec(eps.u32);
    Numbers.store(file(), new Uint32Array(10_000));
    const { size } = fs.statSync(file());
    for (const held of [Numbers.mmap(file()), Numbers.loadMmap(file())]) {
      const report = eps.memDbg(held);
      assert.deepEqual([report.mappedBytes, line(report, 'value').mappedBytes], [size, 40_000]);
      assert.ok(report.heapBytes < 1024);
    }
    const copy = eps.memDbg(Numbers.loadMem(file()));
    assert.deepEqual([copy.mappedBytes, copy.bytes], [0, eps.memSize(Numbers.mmap(file()))]);
    assert.equal(line(eps.memDbg(eps.MemCase.encase([1])), 'value').bytes, eps.memSize([1]));
  });

  it('weigh a Seq of deep items and its slices, and decode no item', () => {
    const Unread = eps.string.transform({ encode: (text) => text, decode: () => assert.fail() });
    const words = mapped(eps.vec(Unread), times(10_000, word));
    const report = eps.memDbg(words);
    assert.equal(report.mappedBytes - line(report, 'index').mappedBytes, 160_000);
    assert.equal(mappedBytes(words.slice(100, 5000).slice(7, 1007)), 16_000);
    assert.equal(mappedBytes(words.slice(-1)), 16);
    assert.equal(mappedBytes(words.slice(5, 5)), 0);
    assert.equal(mappedBytes([words.slice(0, 20), words.slice(10, 30)]), 480);
    assert.equal(mappedBytes([words, words.slice(10, 30)]), report.mappedBytes);
  });

  it('count an index that was built on opening as heap', () => {
    const Words = eps.vec(eps.string);
    Words.store(file(), times(10_000, word), { trailer: false });
    const words = Words.mmap(file()).uncase();
    assert.equal(words.at(3), word(3));
    const report = eps.memDbg(words);
    assert.equal(report.mappedBytes, 160_000);
    assert.ok(line(report, 'index').heapBytes > 1000);
    assert.equal(words.at(4), word(4));
  });

  it('weigh a Seq of zero-copy items, its slices and its fields', () => {
    const points = mapped(
      eps.vec(Point),
      times(1000, (x) => ({ x, flag: true })),
    );
    assert.equal(mappedBytes(points), 8000);
    assert.equal(mappedBytes(points.slice(10, 20)), 80);
    assert.equal(mappedBytes(points.field('x')), 7996);
    assert.equal(mappedBytes(points.field('x').slice(1, 3)), 12);
    assert.equal(mappedBytes(points.field('flag')), 8000);
    assert.equal(mappedBytes([points, points.bytes, points.field('x')]), 8000);
  });

  it('leave a long string unread', () => {
    const page = mapped(eps.struct('Page', { text: eps.string }), { text: 'x'.repeat(100_000) });
    for (let pass = 0; pass < 2; pass++) {
      const text = line(eps.memDbg(page), 'text');
      assert.deepEqual([text.kind, text.mappedBytes], ['unread string', 100_008]);
    }
    assert.equal(page.text.length, 100_000);
    const text = line(eps.memDbg(page), 'text');
    assert.deepEqual([text.kind, text.mappedBytes, text.heapBytes], ['string', 0, 100_016]);
  });

  const pairs = times(5000, (i) => [word(i), i]);
  const irregular = (i) => [i, word(i), { [word(i)]: [null, word(i)] }][i % 3];
  const VALUES = {
    'a map': new Map(pairs),
    'a set': new Set(times(5000, word)),
    'a dictionary': Object.fromEntries(pairs),
    'an irregular array': times(5000, irregular),
    'an irregular object': {
      '\ud800': 1,
      ...Object.fromEntries(times(5000, (i) => [word(i), irregular(i)])),
    },
    'nested vectors': times(3, () => times(5000, word)),
  };
  const STRUCTURES = {
    BitVec: sux.BitVec.from(times(400_000, (i) => i % 3 === 0)),
    BitFieldVec: sux.BitFieldVec.from(times(50_000, (i) => i)),
    Rank9: sux.Rank9.from(sux.BitVec.from(times(400_000, (i) => i % 3 === 0))),
    SelectAdapt: sux.SelectAdapt.from(sux.BitVec.from(times(400_000, (i) => i % 3 === 0))),
    EliasFano: sux.EliasFano.from(times(100_000, (i) => 9 * i)),
    RearCodedList: sux.RearCodedList.from(times(20_000, word)),
  };

  function assertAccountsForFile(held) {
    const report = eps.memDbg(held.uncase());
    assert.ok(report.mappedBytes > 0.96 * held.byteLength, String(eps.memDbg(held)));
    assert.ok(report.mappedBytes < held.byteLength && report.heapBytes < 4096, String(report));
    assert.equal(mappedBytes(held), held.byteLength);
  }

  for (const [name, value] of Object.entries(VALUES)) {
    it(`account for nearly all of a file of ${name}`, () => assertAccountsForFile(inferred(value)));
  }

  for (const [name, structure] of Object.entries(STRUCTURES)) {
    it(`account for a ${name}, mapped and on the heap`, () => {
      structure.type.store(file(), structure);
      const held = structure.type.mmap(file());
      assertAccountsForFile(held);
      // One that was built here may have room to grow.
      const ratio = eps.memSize(structure) / held.byteLength;
      assert.ok(ratio > 0.95 && ratio < 2, `${ratio} of the file on the heap`);
    });
  }

  it('weigh the parts of irregular data', () => {
    const items = inferred(times(100, (i) => (i % 2 === 0 ? word(i) : [true, word(i)]))).uncase();
    assert.equal(mappedBytes(items.at(1)), 16);
    assert.equal(mappedBytes(items.slice(20, 40)), 10 * (9 + 16));
  });

  it('find no bytes once the memory is gone', () => {
    const held = inferred({ ...VALUES, text: 'x'.repeat(100_000), numbers: new Uint8Array(1000) });
    const value = held.uncase();
    const slices = [value['an irregular array'].slice(1, 5), value['nested vectors'].slice(1)];
    held.close({ detach: true });
    assert.equal(mappedBytes([held, value, slices]), 0);
  });

  it('report damage that they meet', () => {
    const Words = eps.vec(eps.string);
    const bytes = Words.serialize(times(10, word));
    const words = Words.deserializeEps(bytes);
    bytes.fill(0xff, bytes.length - 16);
    assert.throws(() => eps.memSize(words), failure('TRUNCATED', { field: '[9]' }));
  });
});
