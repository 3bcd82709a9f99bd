import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import zlib from 'node:zlib';
import * as fc from 'fast-check';
import { findAddon } from '#lib/node/addon/addon.js';
import { MAX_KERNEL_TEXT, PORTABLE } from '#lib/node/addon/kernels.js';

const EDGE_BYTES = [
  0, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef,
  0xf0, 0xf1, 0xf4, 0xf5, 0xf8, 0xff,
];
const EDGE_UNITS = [
  0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xfeff, 0xfffd,
  0xffff,
];

const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const texts = fc
  .array(
    fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string({ unit: 'binary-ascii', maxLength: 70, size: 'max' }),
    ),
  )
  .map((parts) => parts.join(''));

for (const [name, kernels] of [
  ['in JavaScript', PORTABLE],
  ['in the addon', findAddon() ?? {}],
]) {
  describe(`the kernels ${name} @once`, () => {
    const { crc32, encodeUtf8, decodeUtf8 } = kernels;
    const testOf = (kernel) => (kernel === undefined ? it.skip : it);

    function assertEncodes(text) {
      const bytes = Buffer.alloc(3 * text.length + 6, 0xaa);
      const end = encodeUtf8(text, new Uint8Array(bytes.buffer, 0, bytes.length - 3), 3);
      assert.deepEqual(
        end && bytes.subarray(3, end),
        text.isWellFormed() ? Buffer.from(text) : undefined,
      );
      assert.equal(
        bytes.toString('hex', 0, 3) + bytes.subarray(-3).toString('hex'),
        'aa'.repeat(6),
      );
    }

    function assertDecodes(bytes) {
      // Bytes that would complete a cut character lie on both sides.
      const framed = new Uint8Array([0xe1, ...bytes, 0x80, 0x80]);
      const text = decodeUtf8(framed, 1, framed.length - 2);
      if (text !== (isUtf8(bytes) ? strict.decode(bytes) : undefined))
        assert.fail(bytes.toString('hex'));
    }

    testOf(crc32)('sum every length and alignment as zlib does', () => {
      const bytes = Buffer.alloc(70_000).map((_, i) => Math.imul(i, i + 0x9e3779b1) >>> 13);
      for (const length of [...Array(600).keys(), 65_536, 69_000]) {
        const part = bytes.subarray(length % 33, (length % 33) + length);
        assert.equal(crc32(part, 0xfedc0000 + length), zlib.crc32(part, 0xfedc0000 + length));
      }
    });

    testOf(encodeUtf8)('encode random text, and refuse lone surrogates at every position', () => {
      fc.assert(fc.property(texts, assertEncodes), { seed: 1, numRuns: 2000 });
      for (let lead = 0; lead < 35; lead++) {
        for (const a of EDGE_UNITS) {
          for (const b of EDGE_UNITS) {
            for (const rest of ['', 'x'.repeat(40)])
              assertEncodes('x'.repeat(lead) + String.fromCharCode(a, b) + rest);
          }
        }
      }
      assertEncodes('€'.repeat(MAX_KERNEL_TEXT));
    });

    testOf(decodeUtf8)('decode random text, and refuse what is not UTF-8 at every position', () => {
      fc.assert(
        fc.property(texts, (text) => assertDecodes(Buffer.from(text))),
        { seed: 2, numRuns: 2000 },
      );
      const tails = EDGE_BYTES.flatMap((a) =>
        EDGE_BYTES.flatMap((b) =>
          [[], [0x80], [0x41], [0xbf, 0x80], [0x80, 0xc2], [0x80, 0x80, 0x80]].map((rest) => [
            a,
            b,
            ...rest,
          ]),
        ),
      );
      for (const lead of [0, 27, 28, 29, 30, 31, 32, 62, 63]) {
        for (const tail of tails) assertDecodes(Buffer.from([...Array(lead).fill(0x78), ...tail]));
      }
      assertDecodes(Buffer.from(`${'x'.repeat(MAX_KERNEL_TEXT - 2)}é`));
    });

    if (kernels !== PORTABLE) {
      testOf(crc32)('check the arguments of a sum', () => {
        assert.throws(() => crc32([], 0), TypeError);
        assert.throws(() => crc32(new Uint16Array(1), 0), TypeError);
        assert.throws(() => crc32(new Uint8Array(1), -1), TypeError);
      });

      testOf(encodeUtf8)('check the arguments and bounds of a conversion', () => {
        const bytes = Buffer.alloc(4 * MAX_KERNEL_TEXT);
        const calls = [
          () => encodeUtf8(1, bytes, 0),
          () => encodeUtf8('ab', bytes, bytes.length - 5),
          () => encodeUtf8('', bytes, bytes.length + 1),
          () => encodeUtf8('x'.repeat(MAX_KERNEL_TEXT + 1), bytes, 0),
          () => decodeUtf8(bytes, 2, 1),
          () => decodeUtf8(bytes, 0.5, 1),
          () => decodeUtf8(bytes, bytes.length, bytes.length + 1),
          () => decodeUtf8(bytes, 0, MAX_KERNEL_TEXT + 1),
          () => decodeUtf8(),
        ];
        for (const call of calls) assert.throws(call, TypeError);
      });
    }
  });
}
