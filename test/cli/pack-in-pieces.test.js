// With tiny pieces, small texts take the paths of huge ones.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { InputText } from '#lib/cli/pack/input-text.js';
import { SIZES as WHOLE, outline } from '#lib/cli/pack/outline.js';
import { pack } from '#lib/cli/pack/pack.js';
import { Progress } from '#lib/cli/progress.js';
import { printableJson } from '#lib/cli/terminal.js';
import { shortTypeName } from '#lib/types/type-name.js';
import { useScratchFolder } from '../support/scratch.js';
import { output } from './support.js';

const SIZES = { batchBytes: 16, wholeBytes: 64, streamedBytes: 64 };

const range = (count, itemAt) => Array.from({ length: count }, (_, i) => itemAt(i));

describe('packing in pieces @once', () => {
  const file = useScratchFolder();

  async function withText(content, work) {
    fs.writeFileSync(file('in'), content);
    const text = new InputText('in', fs.openSync(file('in'), 'r'), 0);
    try {
      return await work(text);
    } finally {
      text.close();
    }
  }

  async function packed(json, sizes = SIZES, asLines = false) {
    const progress = new Progress({ stderr: {}, env: {} });
    const linesBy = asLines ? 'flag' : undefined;
    const type = await withText(json, (text) => pack(text, file(), { linesBy, sizes, progress }));
    return { type, value: eps.loadFull(file()) };
  }

  it('gives what JSON.parse does, in any framing and wherever the pieces end', () => {
    const key = fc.constantFrom('"a"', '"\\u0061"', '"b"', '"é\\":"', '"__proto__"', '"1"', '"0"');
    const string = fc.string({ unit: 'binary' }).map((text) => JSON.stringify(text));
    const { json } = fc.letrec((tie) => ({
      json: fc.oneof(
        { maxDepth: 8 },
        fc.oneof(fc.constantFrom('null', '"}{"'), fc.nat().map(String), string),
        fc.array(tie('json'), { maxLength: 4 }).map((items) => `[${items.join(',\n')}]`),
        fc
          .array(fc.tuple(key, tie('json')), { maxLength: 5 })
          .map((pairs) => `{ ${pairs.map((pair) => pair.join(' :\n')).join()} }`),
      ),
    }));
    const gap = fc.constantFrom('\n', '\r\n', ' ', '\t\n ', '\n\x1e', '');
    const values = fc.array(fc.tuple(json, gap), { maxLength: 4 });
    const sizes = fc.record({
      batchBytes: fc.integer({ min: 1, max: 40 }),
      wholeBytes: fc.nat(80),
    });
    return fc.assert(
      fc.asyncProperty(values, sizes, fc.nat(80), async (items, chosen, extra) => {
        const text = items.map(([item, after]) => item + (after || (/\w$/.test(item) ? ' ' : '')));
        const streamedBytes = chosen.wholeBytes + extra;
        const { value } = await packed(text.join(''), { ...chosen, streamedBytes }, true);
        const expected = JSON.stringify(items.map(([item]) => JSON.parse(item)));
        assert.equal(JSON.stringify(value), expected);
        assert.equal(await output('dump', file()), `${printableJson(expected)}\n`);
      }),
      { seed: 1, numRuns: 120 },
    );
  });

  it('writes the same file however little it may parse at once', async () => {
    const ring = range(20, (i) => [i, i / 4]);
    const words = Object.fromEntries(range(600, (i) => [i % 3 ? `k${i}` : 600 - i, [i]]));
    const deep = (value, depth) => (depth === 0 ? value : { a: [deep(value, depth - 1)] });
    for (const value of [
      [{ coordinates: [ring] }, { coordinates: [[ring]] }],
      [['name', ring, words]],
      range(300, () => 'a'),
      deep([ring, words], 4),
      deep([ring, words], 20),
    ]) {
      await packed(JSON.stringify(value), { ...SIZES, streamedBytes: Infinity });
      eps.store(file('stored'), value, { sync: false });
      assert.deepEqual(fs.readFileSync(file()), fs.readFileSync(file('stored')));
    }
  });

  it('accepts exactly the texts that are UTF-8 and that JSON.parse accepts', async () => {
    const sound = Buffer.from('{"a\\n\\u00e9é😀":[-1.5E+2,0,true,false,null,{},[]], "b":""}');
    const texts = range(sound.length, (at) => [
      sound.subarray(0, at + 1),
      Buffer.concat([sound.subarray(0, at), sound.subarray(at + 1)]),
      ...Array.from(Buffer.from('"\\,:[]{}0.-e \t\0\x80\xc3', 'latin1'), (byte) =>
        sound.with(at, byte),
      ),
    ]).flat();
    const decoder = new TextDecoder('utf-8', { fatal: true });
    for (const bytes of texts) {
      const check = () =>
        withText(bytes, (text) => outline(text, { ...SIZES, batchBytes: 1 }, () => {}));
      const isValid = await (async () => JSON.parse(decoder.decode(bytes)))().then(
        () => true,
        () => false,
      );
      if (isValid) assert.equal((await check()).count, 1);
      else await assert.rejects(check, /in: line 1, column \d+: /, Buffer.from(bytes).toString());
    }
  });

  it('checks UTF-8 across the ends of its window', async () => {
    for (const start of ['', 'a', 'ab', 'abc']) {
      const text = `${start}${'😀é\n'.repeat(3000)}`;
      const bytes = Buffer.from(JSON.stringify(text));
      assert.equal((await packed(bytes)).value, text);
      await assert.rejects(
        packed(bytes.fill(0x41, bytes.length - 4, bytes.length - 3)),
        /not valid UTF-8/,
      );
    }
  });

  it('keeps large containers as vectors and dictionaries, whatever is in them', async () => {
    const mixed = range(40, (i) => (i % 2 ? i : { text: `${i}` }));
    for (const [value, typeName, fieldTypes = []] of [
      [[...range(99, () => 1), 0.5], 'Vec<f64>'],
      [mixed, 'Vec<Dynamic>'],
      [range(200, () => ({})), 'Vec<Dynamic>'],
      [[mixed, mixed], 'Vec<Vec<Dynamic>>'],
      [{ data: mixed, next: null }, 'Root', ['Vec<Dynamic>', 'Option<()>']],
      [[{ page: 1 }, mixed], 'Root', ['Root0', 'Vec<Dynamic>']],
      [Object.fromEntries(range(600, (i) => [`k${i}`, i])), 'Map<String, u16>'],
      [
        Object.fromEntries(range(600, (i) => [`k${i}`, i % 2 ? i : mixed])),
        'Map<String, AlignedDynamic>',
      ],
    ]) {
      const { type, value: stored } = await packed(JSON.stringify(value));
      assert.deepEqual(stored, value);
      assert.equal(shortTypeName(type), typeName);
      assert.deepEqual(type.fields?.map((field) => shortTypeName(field.type)) ?? [], fieldTypes);
    }
  });

  it('widens a whole column for one large integer in its last piece', async () => {
    const { value } = await packed(`${'{"id":1}\n'.repeat(50)}{"id":9007199254740993}`);
    assert.deepEqual(value, [...range(50, () => ({ id: 1n })), { id: 2n ** 53n + 1n }]);
  });

  it('makes bigints of no other field or column, at any size', async () => {
    const id = (i) => 2n ** 60n + BigInt(i);
    const wide = (keys, i) => Object.fromEntries(range(keys, (k) => [`k${k}`, k ? k : id(i)]));
    for (const itemAt of [
      (i) => (i % 2 ? { id: id(i), likes: i } : { likes: i, id: id(i) }),
      (i) => (i % 2 ? { ids: [id(i)], likes: [i] } : { likes: [i], ids: [id(i)] }),
      (i) => [id(i), i],
      (i) => [i % 2 ? null : -i - 1, i ? BigInt(i) : id(i), ...range(20, Number)],
      (i) => ({ id: id(i), [`k${i}`]: i }),
      (i) => wide(40, i),
      (i) => wide(600, i),
      // Rows that would be stored as irregular data to save space.
      (i) => ({ i: i ? BigInt(i) : id(i), s: range(20, () => '') }),
    ]) {
      for (const count of [1, 2, 50]) {
        const value = range(count, itemAt);
        const json = JSON.stringify(value, (_, each) =>
          typeof each === 'bigint' ? `<${each}>` : each,
        ).replace(/"<|>"/g, '');
        for (const sizes of [{ ...SIZES, batchBytes: 200 }, WHOLE])
          assert.deepEqual((await packed(json, sizes)).value, value);
      }
    }
  });

  it('keeps lists and dictionaries of long integers regular', async () => {
    const hashes = range(600, (i) => `"k${i}":${i % 100 ? 2n ** 63n + BigInt(i) : i}`);
    for (const [json, typeName] of [
      [`{${hashes}}`, 'Map<String, u64>'],
      ['[[1, 9007199254740993], [2]]', 'Vec<Vec<i64>>'],
      ['[[1, 9007199254740993], [9007199254740993, 2]]', 'Vec<Vec<i64>>'],
    ])
      assert.equal(shortTypeName((await packed(json, WHOLE)).type), typeName);
  });

  it('gives a repeated key its first place and its last value, in a struct or a dictionary', async () => {
    for (const count of [3, 40, 600]) {
      const pairs = range(count, (i) => `"k${i}":${i}`);
      const json = `{"a":[${range(99, Number)}],"a":"text",${pairs},"k1":-1,"a":0.5,"k0":7}`;
      const { type, value } = await packed(json);
      assert.equal(JSON.stringify(value), JSON.stringify(JSON.parse(json)));
      // A value that was replaced has no say in the type.
      assert.equal(shortTypeName(type), count === 3 ? 'Root' : 'Map<String, f64>');
    }
  });

  it('notices a file that changes between its passes', async () => {
    const progress = Object.assign(new Progress({ stderr: {}, env: {} }), {
      update: () => fs.appendFileSync(file('in'), ' '),
    });
    const packing = withText('[1]', (text) => pack(text, file(), { sizes: SIZES, progress }));
    await assert.rejects(packing, /changed while it was being read/);
  });
});
