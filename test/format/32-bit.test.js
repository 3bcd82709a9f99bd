import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { assertRefused, epserde } from '../cli/support.js';
import { failure } from '../support/errors.js';
import { LOADERS } from '../support/loaders.js';
import { useScratchFolder } from '../support/scratch.js';

// What epserde 0.13.2 and 0.12.6 write for `vec![1usize, 2, 3]`, built for i686-unknown-linux-musl.
const FILES = [
  {
    hex:
      '657073657264652002000000043906d42beac20744b92142dd10ea931c43952c778a50ffac23d96852f427ae' +
      '211b03ab083d0fb41e44d480f48d5bba181c623c0594bda1aa8ea71a3b67dbf3b11a000000616c6c6f633a3a' +
      '626f7865643a3a426f783c5b7573697a655d3e0300000000010000000200000003000000',
    facts: {
      major: 2,
      minor: 0,
      byteLength: 107,
      alignHash: '1b03ab083d0fb41e44d480f48d5bba181c623c0594bda1aa8ea71a3b67dbf3b1',
    },
    format: '0.13',
  },
  {
    hex:
      '65707365726465200100010004242de587ffd21ce1eea8882de10af8fb1a000000616c6c6f633a3a626f7865' +
      '643a3a426f783c5b7573697a655d3e0300000000010000000200000003000000',
    facts: { major: 1, minor: 1, byteLength: 59, alignHash: 'fbf80ae12d88a8ee' },
    format: '0.12',
  },
];

const Sizes = eps.vec(eps.usize);

for (const { hex, facts, format } of FILES) {
  describe(`a file of epserde ${format} from a 32-bit machine @once`, () => {
    const file = useScratchFolder();
    const bytes = Buffer.from(hex, 'hex');
    beforeEach(() => fs.writeFileSync(file(), bytes));

    it('is described by readHeader', () => {
      const wide = eps.readHeader(Sizes.serialize([], { format }));
      const { typeName, typeHash } = wide;
      const header = { ...facts, usizeSize: 4, typeName, typeHash };
      assert.deepEqual(eps.readHeader(file()), header);
    });

    it('is reported as cut anywhere in its header', () => {
      for (let size = 0; size < facts.byteLength; size++) {
        const cut = Uint8Array.from(bytes.subarray(0, size)).buffer;
        assert.throws(() => eps.readHeader(cut), failure('TRUNCATED'));
      }
    });

    it('is described by inspect', async () => {
      const { status, stdout, stderr } = await epserde(['inspect', file()]);
      assert.equal(status, 0);
      assert.match(stdout, /^Format +ε-serde \d\.\d, 32-bit\nType +alloc::boxed::Box<\[usize]>$/m);
      assert.match(stderr, /32-bit machine, so only its header can be read/);
      const report = JSON.parse((await epserde(['inspect', file(), '--json'])).stdout);
      assert.deepEqual([report.usizeSize, report.root], [4, null]);
    });

    it('is refused by all that would read its value', async () => {
      const refusal = failure('USIZE_SIZE', { message: /4-byte pointers/ });
      for (const load of Object.values(LOADERS))
        await assert.rejects(async () => load(Sizes, file()), refusal);
      for (const call of [eps.mmap, eps.typeOf, eps.verify])
        assert.throws(() => call(file()), refusal);
      await assertRefused(['dump', file()], 1, /4-byte pointers/);
    });
  });
}
