import assert from 'node:assert/strict';
import fs from 'node:fs';
import { loadAddon } from '#lib/node/addon/addon.js';
import {
  detach,
  liveMappings,
  mapAnonymous,
  mapFile,
  prefetchRange,
} from '#lib/node/mapping/mapping.js';
import {
  assertMapped,
  GIB,
  kernelView,
  makeFile,
  MIB,
  onLinux,
  open,
  unemulated,
} from './support.js';

export const scenarios = {
  'loads the binary asked for'() {
    assert.equal(loadAddon().route, process.env.EPSERDE_ADDON);
  },

  'keeps a stray write from the file and from other mappings'() {
    const file = makeFile(5000);
    const [written, other] = [open(file), open(file)];
    new Uint8Array(written).fill(9);
    assert.equal(new Uint8Array(written)[0], 9);
    assertMapped(other, file);
    assert.equal(fs.readFileSync(file.name)[0], 1);
  },

  'maps zeroed, writable anonymous memory with any hints'() {
    for (const options of [{}, { access: 'random', hugePages: true, populate: true }]) {
      const bytes = new Uint8Array(mapAnonymous(4 * MIB + 1, options));
      assert.deepEqual(bytes, new Uint8Array(4 * MIB + 1));
      assert.equal(bytes.fill(7).at(-1), 7);
    }
  },

  'maps a path in one call, which reads its head and keeps no descriptor': onLinux(() => {
    const addon = loadAddon();
    const head = new Uint8Array(100).fill(7);
    const mapPath = (name) => addon.mapPath(name, head, name, 0, false, false);
    const [short, long] = [makeFile(99), makeFile(100, 'é')];
    fs.writeFileSync('empty', '');
    const descriptors = fs.readdirSync('/proc/self/fd');
    assertMapped(mapPath(short.name), short);
    assert.equal(head[0], 7);
    assertMapped(mapPath(long.name), long);
    assert.deepEqual(Buffer.from(head), fs.readFileSync(long.name));
    for (const name of ['absent', 'empty', '.']) assert.equal(mapPath(name), undefined);
    assert.deepEqual(fs.readdirSync('/proc/self/fd'), descriptors);
    for (const name of ['', `${long.name}\0`, 1]) assert.throws(() => mapPath(name), TypeError);
    assert.throws(() => addon.mapPath(long.name, [], '', 0, false, false), TypeError);
  }),

  'declines what cannot be mapped'() {
    const file = makeFile(100);
    assert.equal(open({ ...file, size: 101 }), undefined);
    assert.equal(mapFile(fs.openSync(file.name, 'a'), 100, {}), undefined);
    assert.equal(mapFile(fs.openSync('.', 'r'), 1, {}), undefined);
    assert.equal(mapFile(2 ** 31 - 1, 1, {}), undefined);
    assert.equal(mapAnonymous(Number.MAX_SAFE_INTEGER, {}), undefined);
    assert.equal(liveMappings(), 0);
  },

  'maps files past 4 GiB, or declines where Node-API cannot': onLinux(() => {
    const capped = process.env.EPSERDE_ADDON === 'napi' && process.versions.node.startsWith('20.');
    for (const size of [4 * GIB + 1, 40 * GIB]) {
      const file = makeFile(size);
      const buffer = open(file);
      if (capped) {
        assert.equal(buffer, undefined);
      } else {
        assertMapped(buffer, file);
        detach(buffer);
      }
      assert.equal(kernelView(file), undefined);
    }
  }),

  'touches no page, and passes the hints on': unemulated(() => {
    const hasHugePages = fs.existsSync('/sys/kernel/mm/transparent_hugepage');
    for (const [options, expected] of [
      [{}, []],
      [{ access: 'sequential' }, ['sr']],
      [{ access: 'random' }, ['rr']],
      [{ hugePages: true }, hasHugePages ? ['hg'] : []],
    ]) {
      const file = makeFile(8 * MIB);
      const buffer = open(file, options);
      const { resident, flags } = kernelView(file);
      assert.equal(resident, 0);
      assert.deepEqual(
        flags.filter((flag) => ['sr', 'rr', 'hg'].includes(flag)),
        expected,
      );
      assertMapped(buffer, file);
    }
  }),

  'populates without copying a page': unemulated(() => {
    const file = makeFile(8 * MIB);
    const buffer = open(file, { populate: true });
    assert.equal(kernelView(file).resident, file.size);
    assert.equal(kernelView(file).copied, 0);
    assertMapped(buffer, file);
  }),

  'prefetches the range asked for, at any offset, without copying': unemulated(async () => {
    const file = makeFile(3 * GIB);
    const buffer = open(file, { access: 'random' });
    await prefetchRange(buffer, file.size - 40 * MIB - 1, 40 * MIB + 1);
    await prefetchRange(buffer, file.size, 0);
    const { resident, copied } = kernelView(file);
    assert.ok(resident > 40 * MIB && resident < 48 * MIB, `${resident} bytes are resident`);
    assert.equal(copied, 0);
    assertMapped(buffer, file);
  }),

  async 'refuses bad arguments at each native entry point'() {
    const addon = loadAddon();
    const file = makeFile(100);
    const buffer = open(file);
    const junk = [undefined, null, '1', 1n, {}, -1, 0.5, NaN, Infinity, 2 ** 53, new Uint8Array(1)];
    const goodCalls = {
      mapFile: [fs.openSync(file.name, 'r'), 100, '1', 0, false, false],
      collect: [1],
      mapAnonymous: [100, 2, true, true],
      prefetch: [buffer, 0, 100],
      unmap: [open(file)],
    };
    for (const [name, good] of Object.entries(goodCalls)) {
      for (const position of good.keys()) {
        for (const value of junk.filter(
          (one) => typeof one !== 'string' || one !== good[position],
        )) {
          assert.throws(() => addon[name](...good.with(position, value)), TypeError);
        }
      }
      assert.equal(addon[name](...good) === undefined, name === 'collect');
    }
    assert.throws(() => addon.mapAnonymous(0, 0, false, false), TypeError);
    assert.throws(() => addon.mapAnonymous(1, 3, false, false), TypeError);
    await assert.rejects(prefetchRange(buffer, 101, 0), TypeError);
    await assert.rejects(prefetchRange(buffer, 1, 100), TypeError);
  },
};
