import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import zlib from 'node:zlib';
import * as eps from 'epserde';
import { useScratchFolder } from '../support/scratch.js';
import { MAIN, assertRefused, epserde, output } from './support.js';

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();

describe('epserde pack @once', () => {
  const file = useScratchFolder();

  async function packed(content, name = 'in.json', ...flags) {
    fs.writeFileSync(file(name), content);
    assert.equal(await output('pack', file(name), file(), ...flags), '');
    return eps.loadFull(file());
  }

  async function assertRejected(content, pattern, name = 'in.json') {
    fs.writeFileSync(file(name), content);
    await assertRefused(['pack', file(name), file()], 1, pattern);
    assert.deepEqual(fs.readdirSync(file('.')), [name]);
    fs.rmSync(file(name));
  }

  it('writes what eps.store does for the parsed value', async () => {
    const value = { rows: [{ a: 1, b: 'é' }, { a: 300 }], any: [1, 'x', null], n: -0.5 };
    await packed(JSON.stringify(value));
    eps.store(file('stored'), value);
    assert.deepEqual(fs.readFileSync(file()), fs.readFileSync(file('stored')));
  });

  it('takes every encoding and line ending, from a file or standard input', async () => {
    const rows = [{ name: 'é😀\u2028' }, { name: '\ufeff' }];
    const lines = rows.map((row) => JSON.stringify(row));
    const texts = [
      JSON.stringify(rows, null, '\t'),
      lines.join('\n'),
      `\n${lines.join(' \n \n')}\n\n`,
    ];
    for (const encode of [Buffer.from, utf16le, utf16be]) {
      for (const text of texts.flatMap((each) => [each, `\ufeff${each}`])) {
        for (const ending of ['\r\n', '\r'])
          assert.deepEqual(await packed(encode(text.replaceAll('\n', ending))), rows);
        const input = Array.from(encode(text), (byte) => [byte]);
        assert.equal((await epserde(['pack', '-', file('piped')], { input })).status, 0);
        assert.deepEqual(eps.loadFull(file('piped')), rows);
      }
    }
  });

  it('takes gzip by its bytes, from a file or standard input', async () => {
    const { gzipSync: gzip } = zlib;
    const rows = Array.from({ length: 3000 }, (_, i) => ({ text: `${i}`.repeat(200) }));
    const json = JSON.stringify(rows);
    for (const content of [
      gzip(json, { level: 0 }),
      gzip(utf16le(json)),
      gzip(gzip(json)),
      Buffer.concat([gzip(json.slice(0, 9)), gzip(''), gzip(json.slice(9))]),
      Buffer.concat([gzip(json), Buffer.alloc(2 ** 22)]),
    ])
      assert.deepEqual(await packed(content), rows);
    const input = Array.from(gzip('[1]'), (byte) => [byte]);
    assert.equal((await epserde(['pack', '-', file(), '--any'], { input })).status, 0);
    assert.deepEqual(eps.loadFull(file()), [1]);
    assert.deepEqual(await packed(gzip('{}'), 'in.jsonl.gz'), [{}]);
    assert.deepEqual(await packed('[2]', 'in.json.gz'), [2]);
  });

  it('refuses a gzip that is cut or damaged', async () => {
    const sound = zlib.gzipSync('1\n2\n3\n', { level: 0 });
    for (let end = 3; end < sound.length; end++)
      await assertRejected(sound.subarray(0, end), /in.json: the gzip is cut short/);
    for (const content of [
      sound.with(sound.indexOf('2\n'), 0x34),
      Buffer.concat([sound, Buffer.from('more')]),
      Buffer.concat([sound, Buffer.alloc(2 ** 21), sound]),
    ])
      await assertRejected(content, /in.json: the gzip is damaged: /);
    const layers = Array.from({ length: 5 }).reduce((inner) => zlib.gzipSync(inner), '1');
    await assertRejected(layers, /gzipped more than 4 times/);
  });

  it('keeps a surrogate pair that lies across two reads of UTF-16', async () => {
    for (const start of ['', 'a']) {
      const text = start + '😀'.repeat(300_000);
      assert.equal(await packed(utf16be(`"${text}"`)), text);
    }
  });

  it('makes an array of one line or none only for NDJSON', async () => {
    assert.deepEqual(await packed('[1]\n'), [1]);
    assert.deepEqual(await packed('{}\n', 'in.JSONL'), [{}]);
    assert.deepEqual(await packed('[1]\n', 'in.log', '--ndjson'), [[1]]);
    assert.deepEqual(await packed('\n', 'in.ndjson', '--ndjson'), []);
    await assertRefused(['pack', file('in.ndjson'), file()], 1, /no JSON in it/);
    fs.writeFileSync(file('in.ndjson'), '[{}, {}]');
    await assertRefused(['pack', file('in.ndjson'), file()], 2, /holds one array/);
    assert.deepEqual(await packed('{\n"a":\n[\n1\n,\n2\n]\n}\n"b"\n3\nnull'), [
      { a: [1, 2] },
      'b',
      3,
      null,
    ]);
  });

  it('takes values one after another, however they are framed', async () => {
    const values = [{ a: '}{' }, [1], 'x"', 2, 'y', null, {}, -3];
    const texts = values.map((value) => JSON.stringify(value));
    for (const text of [
      texts.join(''),
      texts.join(' '),
      values.map((value) => JSON.stringify(value, null, 2)).join('\r\n'),
      texts.map((each) => `\x1e${each}\n`).join(''),
    ])
      for (const flags of [[], ['--any']])
        assert.deepEqual(await packed(text, 'in.json', ...flags), values);
    assert.deepEqual(await packed('\x1e\x1e[1]\n'), [[1]]);
  });

  it("takes Python's NaN and Infinity", async () => {
    const json = '{"a": [NaN,Infinity, -Infinity, 1], "NaN": "NaN", "b": 9007199254740993}NaN';
    const expected = [{ a: [NaN, Infinity, -Infinity, 1], NaN: 'NaN', b: 2n ** 53n + 1n }, NaN];
    for (const flags of [[], ['--any']])
      assert.deepEqual(await packed(json, 'in.json', ...flags), expected);
    await packed('[1, NaN]');
    assert.equal(eps.typeOf(file()).typeName, 'alloc::boxed::Box<[f64]>');
  });

  it('replaces no file that is named like any kind of JSON', async () => {
    fs.writeFileSync(file('in.json'), '[1]');
    for (const name of ['map.topojson', 'rows.JSONL', 'settings.json5', 'rows.json.gz']) {
      fs.writeFileSync(file(name), '[2]');
      await assertRefused(['pack', file('in.json'), file(name)], 2, /has the name of JSON/);
      assert.equal(fs.readFileSync(file(name), 'utf8'), '[2]');
    }
  });

  it('keeps large integers exact, and their column regular', async () => {
    for (const [json, value, typeName] of [
      ['[1, 9007199254740991]', [1, 2 ** 53 - 1], 'u64'],
      ['[1, 9007199254740993]', [1n, 2n ** 53n + 1n], 'i64'],
      ['[1.0, 9100000000000000.0, 9100000000000000e0]', [1, 9.1e15, 9.1e15], 'f64'],
      ['[9007199254740993, null]', [2n ** 53n + 1n, null], 'core::option::Option<i64>'],
      ['[18446744073709551615, 0]', [2n ** 64n - 1n, 0n], 'u64'],
      ['[18446744073709551615, -1]', [2n ** 64n - 1n, -1n], 'i128'],
      [
        '[1e20, 0.12345678901234567890, 12345678901234567.5]',
        [1e20, 0.12345678901234568, 12345678901234568],
        'f64',
      ],
    ]) {
      assert.deepEqual(await packed(json), value);
      assert.equal(eps.typeOf(file()).typeName, `alloc::boxed::Box<[${typeName}]>`);
    }
    assert.deepEqual(await packed(`[0.5, -1${'0'.repeat(400)}]`), [0.5, -(10n ** 400n)]);
    assert.deepEqual(await packed('[0.5, 9007199254740993]'), [0.5, 2n ** 53n + 1n]);
    const tricky =
      '{"12345678901234567890":"\\\\","a":"\\" 12345678901234567890","__proto__":12345678901234567891}';
    await packed(tricky);
    assert.equal(await output('dump', file()), `${tricky}\n`);
  });

  it('takes deep nesting up to the limit', async () => {
    await assertRejected('['.repeat(2 ** 18 + 1), /column 262145: .*limit of 262144 levels/);
    const json = `${'['.repeat(100_000)}12345678901234567891${']'.repeat(100_000)}`;
    await packed(json);
    assert.equal(await output('dump', file()), `${json}\n`);
  });

  it('gives the line and the column of a mistake, and leaves nothing', async () => {
    for (const [content, pattern] of [
      ['{\r\n  "é😀": tru\r\n}', /in.json: line 2, column 9: expected a value, found "tru"/],
      [utf16le('\ufeff[1,\n 2,]'), /line 2, column 4: expected more after the comma/],
      ['\ufeff{a: 1}', /line 1, column 2: expected a key in double quotes/],
      ['{"a" 1}', /column 6: expected ":"/],
      ['[1}', /column 3: expected "," or "]"/],
      ['[1, 2', /column 6: .*found the end of the text/],
      ['["a', /column 2: this string has no closing quote/],
      ['["a\n"]', /line 1, column 4: .*close the string/],
      ['["\x1b"]', /column 3: .*write it as \\u001b/],
      ['"C:\\data"', /column 4: .*write a backslash as/],
      ['"\\u12"', /four hex digits/],
      ['[007]', /column 2: a number cannot begin with 0/],
      ['[1.]', /column 4: expected a digit/],
      ['[nan]', /found "nan"; write NaN, Infinity or -Infinity/],
      ['{NaN: 1}', /expected a key/],
      ['[None]', /json.dump/],
      ['```json\n1\n```', /Markdown fence/],
      ["{'a': 1}", /double quotes/],
      ['[-Inf]', /found "-Inf"/],
      ['[1e999]', /too large for a 64-bit float/],
      ['1'.repeat(20_000), /limit of 10000 characters/],
      ['// note\n1', /JSON has no comments/],
      ['[1,\u00a02]', /invisible character U\+00A0/],
      ['[\x9b]', /found "\\u009b"/],
      ['2024-11-12', /column 5: expected white space after a value/],
      ['truefalse', /column 5: expected white space/],
      ['{},\n{}', /column 3: expected a value, found ","/],
      ['[1,\x1e2]', /column 4: expected a value/],
      ['{"a":1}\n{"a":2\n{"a":3}', /line 3, column 1: .*began on line 2/],
      [
        Buffer.from('[\n"caf\xe9"]', 'latin1'),
        /line 2, column 5: the byte 0xe9 is not valid UTF-8/,
      ],
      [Buffer.from('"\xc0\x80"', 'latin1'), /not valid UTF-8/],
      [Buffer.from('"\xed\xa0\x80"', 'latin1'), /not valid UTF-8/],
      [utf16le('[\n"a\ud800"]'), /line 2, column 3: .*not valid UTF-16/],
      [utf16le('[1] ').subarray(0, -1), /not valid UTF-16/],
      [Buffer.from('fffe000031000000', 'hex'), /UTF-32/],
      [eps.u8.serialize(1), /an ε-serde file already/],
      [' \n', /no JSON in it/],
    ])
      await assertRejected(content, pattern);
  });

  it('never destroys its input, other JSON, or an old output when it fails', async () => {
    fs.writeFileSync(file('in.txt'), '[1]');
    fs.writeFileSync(file('other.JSON'), '[2');
    fs.symlinkSync(file('in.txt'), file('link'));
    for (const [target, pattern] of [
      [file('in.txt'), /is the input/],
      [file('link'), /is the input/],
      [file('other.JSON'), /has the name of JSON/],
      [file('.'), /not a file/],
      [file('absent/out'), /absent: no such file/],
      ['-', /standard output/],
    ])
      await assertRefused(['pack', file('in.txt'), target], 2, pattern);
    await assertRefused(['pack', file('other.JSON'), file('in.txt')], 1, /line 1/);
    await assertRefused(['pack', file('.'), file()], 2, /a directory/);
    assert.deepEqual(
      ['in.txt', 'other.JSON'].map((name) => fs.readFileSync(file(name), 'utf8')),
      ['[1]', '[2'],
    );
  });

  it('reports as JSON, or in a line on a terminal', async () => {
    const pack = (flags, isTTY) =>
      epserde(['pack', '-', file(), ...flags], { input: ['[1]'], isTTY });
    assert.deepEqual(JSON.parse((await pack(['--json'], false)).stdout), {
      file: file(),
      bytes: fs.statSync(file()).size,
      jsonBytes: 3,
      typeName: 'alloc::boxed::Box<[u8]>',
    });
    assert.match((await pack([], true)).stderr, /Vec<u8>, \d+ B from 3 B of JSON\n$/);
  });

  describe('in a process of its own', () => {
    const items = (count) =>
      Array(count)
        .fill(`{"a":[{},{},{},{}],"b":"${'x'.repeat(80)}"}`)
        .join();
    const list = (count, itemAt) => Array.from({ length: count }, (_, i) => itemAt(i)).join();

    function packInSmallHeap(json, ...flags) {
      fs.writeFileSync(file('in.json'), json);
      const args = ['--max-old-space-size=24', MAIN, 'pack', file('in.json'), file(), ...flags];
      return spawnSync(process.execPath, args, { encoding: 'utf8' });
    }

    const feature = (rings) => `{"type":"Feature","geometry":{"coordinates":[${rings}]}}`;
    const ring = (count) => `[${list(count, (i) => `[${i},0.5]`)}]`;

    for (const [shape, make, ...flags] of [
      ['a nested array @slow', () => `{"page":{"data":[${items(200_000)},1]},"total":2}`],
      ['a deep list', () => `${'['.repeat(30)}${list(500_000, () => '{}')}${']'.repeat(30)}`],
      ['objects with sparse keys @slow', () => `[${list(200_000, () => '{"34":1}')}]`],
      [
        'one huge feature @slow',
        () => `{"features":[${feature(ring(3))},${feature(`[${ring(600_000)}]`)}]}`,
      ],
      ['repeated keys @slow', () => `{${list(800_000, (i) => `"k${i % 400_000}":${i}`)}}`],
      [
        'repeated keys as eps.any @slow',
        () => `{${list(800_000, (i) => `"k${i % 400_000}":${i}`)}}`,
        '--any',
      ],
    ]) {
      it(`packs what its heap could not hold: ${shape}`, async () => {
        const json = make();
        const { status, stderr } = packInSmallHeap(json, ...flags);
        assert.equal(status, 0, stderr);
        assert.ok((await output('dump', file())) === `${JSON.stringify(JSON.parse(json))}\n`);
      });
    }

    it('refuses what would fill its heap, and says how to raise the limit', () => {
      for (const json of [
        `["€${'x'.repeat(8e6)}"]`,
        '['.repeat(260_000) + ']'.repeat(260_000),
        `[{"a":1},{"a":{${list(200_000, (i) => `"k${i}":0`)}}}]`,
      ]) {
        const { status, stderr } = packInSmallHeap(json);
        assert.match(stderr, /^epserde: .*in.json: line 1, column \d+: .*max-old-space-size.*\n$/);
        assert.deepEqual([status, fs.readdirSync(file('.'))], [1, ['in.json']]);
      }
    });

    it('names the file that has no room, as dump does', function () {
      if (process.platform !== 'linux') this.skip();
      const value = Array(300).fill('some text');
      fs.writeFileSync(file('in.json'), JSON.stringify(value));
      eps.store(file('stored'), value, { sync: false });
      // A limit on the size of files cuts a write short and fails the next, as a full disk does.
      for (const command of ['pack in.json out', 'dump stored > out']) {
        const args = ['-c', `ulimit -f 1; "$0" "$1" ${command}`, process.execPath, MAIN];
        const { status, stderr } = spawnSync('sh', args, { cwd: file('.'), encoding: 'utf8' });
        assert.match(stderr, /^epserde: (?:\/.*\/)?out: file too large\n$/);
        assert.equal(status, 2);
      }
    });

    it('leaves no file when it is interrupted, reading or writing', async function () {
      if (process.platform === 'win32') this.skip();
      const json = `[${items(200_000)}]`;
      for (const moment of ['reading', 'writing']) {
        // With the addon, the output has no name to watch for until it is whole.
        const env = { ...process.env, TMPDIR: file('.'), EPSERDE_ADDON: 'none' };
        const child = spawn(process.execPath, [MAIN, 'pack', '-', file()], { env });
        const watcher = fs.watch(
          file('.'),
          (_, name) => name.endsWith('.tmp') && child.kill('SIGINT'),
        );
        child.stdin.write(json, () =>
          moment === 'reading' ? child.kill('SIGINT') : child.stdin.end(),
        );
        const [, signal] = await once(child, 'close');
        watcher.close();
        assert.deepEqual([signal, fs.readdirSync(file('.'))], ['SIGINT', []], moment);
      }
    });
  });
});
