import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import * as sux from 'epserde/sux';
import * as fc from 'fast-check';
import { run } from '#lib/cli/run.js';
import { useScratchFolder } from '../support/scratch.js';
import { HOSTILE, UNSAFE, assertRefused, epserde, output } from './support.js';

const words = Array.from({ length: 1000 }, (_, i) => `w${i}`);
const dictionary = Object.fromEntries(words.map((word, i) => [word, i]));
const irregular = Object.fromEntries(words.map((word, i) => [word, i % 2 ? word : [i]]));

describe('epserde dump @once', () => {
  const file = useScratchFolder();

  function dump(value, ...args) {
    eps.store(file(), value, { sync: false });
    return output('dump', file(), ...args);
  }

  it('gives the keys of a dictionary in the order that the loaders do', async () => {
    const keys = ['b', '10', '4294967295', '2', '02', '-1', '4294967294', '0', 'a', '1.5'];
    const text = `{${[...keys, ...words].map((key, i) => `"${key}":${i}`)}}`;
    // A large object is stored in the order of its text.
    fs.writeFileSync(file('in'), text.replace(':', `:${' '.repeat(2 ** 22)}`));
    for (const flags of [[], ['--any']]) {
      await output('pack', file('in'), file(), ...flags);
      assert.equal(await output('dump', file()), `${JSON.stringify(JSON.parse(text))}\n`);
      assert.equal(await output('dump', file(), 'entries[2].key'), '"10"\n');
    }
  });

  it('prints what JSON.stringify does, compact or indented', () =>
    fc.assert(
      fc.asyncProperty(fc.jsonValue({ maxDepth: 4 }), async (value) => {
        assert.deepEqual(JSON.parse(await dump(value)), structuredClone(value));
        const usual = JSON.parse(JSON.stringify(value).replace(/-?\d{16,}(?![\d.e])/g, '1'));
        assert.equal(
          await dump(usual, '--pretty'),
          `${JSON.stringify(usual, null, 2).replaceAll('\x7f', '\\u007f')}\n`,
        );
      }),
      { seed: 1, numRuns: 100 },
    ));

  const FORMS = [
    [2n ** 64n - 1n, '18446744073709551615'],
    [-(10n ** 50n), `-1${'0'.repeat(50)}`],
    [2 ** 63, '9.223372036854776e+18'],
    [[NaN, Infinity, -Infinity, -0], '["NaN","Infinity","-Infinity",-0]'],
    [[new Date(0), new Date(NaN)], '["1970-01-01T00:00:00.000Z","Invalid Date"]'],
    [new Map(Object.entries({ b: 1, a: 2 })), '[["b",1],["a",2]]'],
    [new Map([[{ k: 1 }, new Set([null])]]), '[[{"k":1},[null]]]'],
    [new Set([3, 1]), '[3,1]'],
    [Buffer.from('hi'), '[104,105]'],
    [BigInt64Array.of(-(2n ** 63n)), '[-9223372036854775808]'],
    [Float32Array.of(0.5, NaN), '[0.5,"NaN"]'],
    ['\ud800', '"\\ud800"'],
    [JSON.parse('{"__proto__":1,"toJSON":2}'), '{"__proto__":1,"toJSON":2}'],
    [dictionary, JSON.stringify(dictionary)],
    [irregular, JSON.stringify(irregular)],
  ];

  it('has one form for each kind of value, in regular and irregular data', async () => {
    for (const [value, json] of FORMS) {
      assert.equal(await dump(value), `${json}\n`);
      assert.equal(await dump([value, ...Array(20).fill(true)], '[0]'), `${json}\n`);
    }
  });

  it('prints the items of sux structures', async () => {
    const bits = [true, false, true];
    for (const [value, items] of [
      [sux.BitVec.from(bits), bits],
      [sux.Rank9.from(sux.BitVec.from(bits)), bits],
      [sux.SelectAdapt.from(sux.BitVec.from(bits)), bits],
      [sux.SelectFixed2.from(sux.BitVec.from(bits)), bits],
      [sux.BitFieldVec.from([1n, 2n ** 63n + 1n]), [1n, 2n ** 63n + 1n]],
      [sux.EliasFano.from([1n, 5n, 2n ** 60n + 1n]), [1n, 5n, 2n ** 60n + 1n]],
      [sux.EliasFano.from([]), []],
      [sux.RearCodedList.from(['ab', 'ac', 'b']), ['"ab"', '"ac"', '"b"']],
      [sux.MappedRearCodedList.from(['b', 'a']), ['"b"', '"a"']],
      [sux.PrefixSumIntList.from([2n ** 60n + 1n, 3n]), [2n ** 60n + 1n, 3n]],
      [sux.CompIntList.from([2n ** 60n + 1n, 3n]), [2n ** 60n + 1n, 3n]],
      [sux.PartialArray.from([[1, 7]], { valueType: eps.u8, length: 3 }), ['null', 7, 'null']],
    ]) {
      assert.equal(await dump(value), `[${items}]\n`);
      assert.equal(await output('dump', file(), '[1:]'), `[${items.slice(1)}]\n`);
    }
  });

  it('prints typed values as JavaScript has them', async () => {
    const Shape = eps.enum('a::Shape', { Dot: null, Line: [eps.range(eps.u8), eps.char] });
    const type = eps.struct('a::A', { shapes: eps.vec(Shape), maybe: eps.option(eps.unit) });
    const shapes = [{ tag: 'Dot' }, { tag: 'Line', value: [{ start: 1, end: 2 }, 'é'] }];
    const value = { shapes, maybe: { some: null } };
    for (const format of ['0.13', '0.12']) {
      type.store(file(), value, { format });
      assert.deepEqual(JSON.parse(await output('dump', file())), value);
    }
  });

  it('escapes all that a terminal would act on, in long strings too', async () => {
    const long = `a${'😀'.repeat(70_000)}${HOSTILE}`;
    const controls = String.fromCharCode(...Array(0x2100).keys());
    const value = { [HOSTILE]: HOSTILE, controls, long };
    const json = await dump(value, '--pretty');
    assert.doesNotMatch(json, UNSAFE);
    assert.ok(!json.includes('\\ud83d'));
    assert.deepEqual(JSON.parse(json), value);
  });

  it('prints data nested 100,000 deep', async () => {
    const json = `${'[{"a":'.repeat(50_000)}1${'}]'.repeat(50_000)}`;
    assert.equal(await dump(JSON.parse(json)), `${json}\n`);
    assert.equal((await output('dump', file(), '--pretty')).replace(/\s/g, ''), json);
  });

  it('writes small pieces, each after the last was taken', async () => {
    eps.store(file(), { nested: [new Uint32Array(300_000)], text: 'x'.repeat(1e6) });
    const sizes = [];
    let waiting = 0;
    const write = (text, done) => {
      assert.equal(waiting++, 0);
      sizes.push(text.length);
      setImmediate(() => done(void waiting--));
    };
    assert.equal(
      await run(['dump', file()], { stdout: { write }, stderr: process.stderr, env: {} }),
      0,
    );
    assert.ok(sizes.length > 10 && Math.max(...sizes) < 2 ** 18, `${sizes}`);
  });

  it('prints a line for each item with --ndjson, and indents on a terminal', async () => {
    assert.equal(await dump([[1, 2], []], '--ndjson'), '[1,2]\n[]\n');
    assert.equal(await dump([], '--ndjson'), '');
    assert.equal(await dump({ a: 1 }, '--ndjson'), '{"a":1}\n');
    assert.equal((await epserde(['dump', file()], { isTTY: true })).stdout, '{\n  "a": 1\n}\n');
    assert.equal((await epserde(['dump', file(), '--json'], { isTTY: true })).stdout, '{"a":1}\n');
  });

  it('names the place of damage that it meets', async () => {
    eps.store(file(), { words });
    const bytes = fs.readFileSync(file());
    bytes[bytes.indexOf('w500')] = 0xff;
    fs.writeFileSync(file('bad'), bytes);
    await assertRefused(['dump', file('bad')], 1, /bad: words\[500]: a string is not valid UTF-8/);
  });

  describe('PATH', () => {
    beforeEach(() =>
      eps.store(file(), {
        points: [{ x: 1 }, { x: 2 }],
        words,
        'odd "key".': { 0: 'zero', größe: null },
        dictionary,
        irregular,
        byName: new Map(Object.entries({ a: 1, 7: 2 })),
        byNumber: new Map([[-5, 'minus']]),
        byBigint: new Map([[2n ** 60n + 1n, 'big']]),
        set: new Set(['p', 'q']),
      }),
    );

    it('selects fields, items, slices and keys', async () => {
      for (const [path, expected] of Object.entries({
        'points[1].x': 2,
        '.points[-2]': { x: 1 },
        'words[10:12]': ['w10', 'w11'],
        'words[-2:]': ['w998', 'w999'],
        'words[:-998]': ['w0', 'w1'],
        'words[999:5000]': ['w999'],
        'words[5:2]': [],
        'words[10:20][2:][-1]': 'w19',
        'words.length': 1000,
        '["odd \\"key\\"."].größe': null,
        '[\'odd "key".\'][0]': 'zero',
        'dictionary.w700': 700,
        'dictionary.entries[3]': { key: 'w3', value: 3 },
        'irregular["w700"][0]': 700,
        'byName.a': 1,
        'byName[7]': 2,
        'byName[1:]': [['a', 1]],
        'byName.entries[1].value': 1,
        'byNumber[-5]': 'minus',
        'byBigint[1152921504606846977]': 'big',
        'set[-1]': 'q',
      }))
        assert.deepEqual(JSON.parse(await output('dump', file(), path)), expected, path);
    });

    it('says where it leads nowhere', async () => {
      for (const [path, pattern] of Object.entries({
        pionts: /the value has no key "pionts"; did you mean "points"/,
        'points[2]': /points has 2 items, so no item 2/,
        'points[-3]': /no item -3/,
        'points.x': /points is a list/,
        'points[0].x.y': /points\[0]\.x is 1, which has no parts/,
        'points[0].constructor': /no key "constructor"; it has "x"/,
        'points[0][1:]': /no slices/,
        'dictionary.toString': /and 990 more/,
        'byNumber.absent': /no key "absent"/,
        'byBigint[1152921504606846976]': /no key/,
        'words[1': /from character 6/,
        'words..a': /from character 6/,
        'words[0]a': /from character 9/,
        '["\\x"]': /from character 1/,
      }))
        await assertRefused(['dump', file(), path], 2, pattern);
    });
  });
});
