import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { InputText } from '#lib/cli/pack/input-text.js';
import { pack } from '#lib/cli/pack/pack.js';
import { Progress } from '#lib/cli/progress.js';
import { useScratchFolder } from '../support/scratch.js';
import { MAIN, assertRefused, epserde, output, typesModule } from './support.js';

const range = (count, itemAt) => Array.from({ length: count }, (_, i) => itemAt(i));

const Event = eps.struct('app::Event', { id: eps.u8, body: eps.any, rest: eps.vec(eps.any) });

describe('the command on eps.any @once', () => {
  const file = useScratchFolder();

  async function packed(content, name = 'in.json', ...flags) {
    fs.writeFileSync(file(name), content);
    await output('pack', '--any', file(name), file(), ...flags);
    return eps.any.loadFull(file());
  }

  /** With tiny pieces, small texts take the paths of huge ones. */
  async function packedInPieces(json, sizes) {
    fs.writeFileSync(file('in'), json);
    const text = new InputText('in', fs.openSync(file('in'), 'r'), 0);
    const progress = new Progress({ stderr: {}, env: {} });
    await pack(text, file(), { asAny: true, sizes, progress }).finally(() => text.close());
    return eps.any.loadFull(file());
  }

  function dump(value, ...args) {
    eps.any.store(file(), value, { sync: false });
    return output('dump', file(), ...args);
  }

  it('packs what JSON.parse gives, with repeated keys, wherever the pieces end', () => {
    const key = fc.constantFrom(
      '"a"',
      '"\\u0061"',
      '"é,}"',
      '"__proto__"',
      '"1"',
      '"0"',
      '"\\ud800"',
      '"toJSON"',
    );
    const { json } = fc.letrec((tie) => ({
      json: fc.oneof(
        { maxDepth: 8 },
        fc.constantFrom('null', 'true', '1', '2.5', '"x"', '"],\\""', '"\\udc00"'),
        fc.array(tie('json'), { maxLength: 4 }).map((items) => `[${items.join(', ')}]`),
        fc
          .array(fc.tuple(key, tie('json')), { maxLength: 6 })
          .map((pairs) => `{${pairs.map((pair) => pair.join(' : ')).join(' ,\n')}}`),
      ),
    }));
    const sizes = fc.record({
      batchBytes: fc.integer({ min: 1, max: 60 }),
      wholeBytes: fc.nat(80),
    });
    return fc.assert(
      fc.asyncProperty(json, sizes, async (text, chosen) => {
        const expected = JSON.stringify(JSON.parse(text));
        assert.equal(JSON.stringify(await packedInPieces(text, chosen)), expected);
        assert.equal(await output('dump', file()), `${expected}\n`);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('packs a large object that repeats its keys in another order', async () => {
    const keys = range(3000, (i) => (i % 3 ? `"k${i}"` : `"${3000 - i}"`));
    const pairs = [...keys, ...keys.toReversed()].map(
      (key, i) => `${key}:["${'x'.repeat(200)}",${i}]`,
    );
    const json = `{${pairs}}`;
    const expected = JSON.stringify(JSON.parse(json));
    assert.equal(JSON.stringify(await packed(json)), expected);
    assert.equal(await output('dump', file()), `${expected}\n`);
    assert.match(await output('verify', file()), /: ok/);
  });

  it('keeps a long integer exact, and its neighbours as they are', async () => {
    const json = '{"a":0,"b":[1,9007199254740993,0.5,9007199254740991],"a":-18446744073709551617}';
    const expected = { a: -(2n ** 64n) - 1n, b: [1, 2n ** 53n + 1n, 0.5, 2 ** 53 - 1] };
    assert.deepEqual(await packed(json), expected);
    assert.deepEqual(await packedInPieces(json, { batchBytes: 1, wholeBytes: 1 }), expected);
  });

  it('packs NDJSON and standard input', async () => {
    assert.deepEqual(await packed('{"a":1}\n[2]\n"three"\n'), [{ a: 1 }, [2], 'three']);
    assert.deepEqual(await packed('{"a":1}', 'in.jsonl'), [{ a: 1 }]);
    assert.deepEqual(await packed('', 'in.json', '--ndjson'), []);
    const { stdout } = await epserde(['pack', '-', file(), '--any', '--json'], {
      input: ['[1,', '-0]'],
    });
    assert.equal(JSON.parse(stdout).typeName, 'eps::Any');
    assert.deepEqual(eps.any.loadFull(file()), [1, -0]);
  });

  it('packs 1,000 levels, and names the limit past them', async () => {
    const nested = (depth) => `${'['.repeat(depth)}"a"${']'.repeat(depth)}`;
    const value = await packedInPieces(nested(1000), { batchBytes: 1, wholeBytes: 1 });
    assert.equal(JSON.stringify(value), nested(1000));
    assert.equal(await output('dump', file()), `${nested(1000)}\n`);
    const args = ['pack', '--any', file('in'), file()];
    fs.writeFileSync(file('in'), nested(1001));
    await assertRefused(args, 1, /line 1, column 1001: .* deeper than the limit of 1000 levels/);
    // The array of the lines is a level too.
    fs.writeFileSync(file('in'), `1\n${nested(1000)}`);
    await assertRefused(args, 1, /deeper than the limit of 1000 levels/);
  });

  it('dumps undefined as JSON.stringify does', async () => {
    const value = {
      first: undefined,
      list: [undefined, 1, { only: undefined }],
      wide: Object.fromEntries(range(600, (i) => [`k${i}`, i % 2 ? [i] : undefined])),
      last: undefined,
    };
    assert.equal(await dump(value), `${JSON.stringify(value)}\n`);
    assert.equal(await dump(value, '--pretty'), `${JSON.stringify(value, null, 2)}\n`);
    assert.equal(await dump(undefined), 'null\n');
  });

  it('dumps what JSON lacks', async () => {
    const bytes = Uint8Array.of(1, 255);
    const value = [
      bytes.buffer,
      new ArrayBuffer(0),
      bytes,
      new Date(0),
      2n ** 64n,
      new Set([NaN]),
      new Map([[{}, 1]]),
    ];
    assert.equal(
      await dump(value),
      '[[1,255],[],[1,255],"1970-01-01T00:00:00.000Z",18446744073709551616,["NaN"],[[{},1]]]\n',
    );
  });

  it('follows paths into a field', async () => {
    const body = {
      rows: range(1000, (id) => ({ id })),
      words: Object.fromEntries(range(1000, (i) => [`w${i}`, i])),
      map: new Map(range(1000, (i) => [i, `v${i}`])),
      bytes: Uint8Array.of(1, 2, 3).buffer,
    };
    Event.store(file(), { id: 1, body, rest: [null, { a: 2 }] });
    for (const [path, expected] of [
      ['body.rows[-1].id', '999'],
      ['body.rows[255:257]', '[{"id":255},{"id":256}]'],
      ['body.rows.length', '1000'],
      ['body.words.w700', '700'],
      ['body.words.entries[3]', '{"key":"w3","value":3}'],
      ['body.map[700]', '"v700"'],
      ['body.map[-1:]', '[[999,"v999"]]'],
      ['body.bytes[1:]', '[2,3]'],
      ['rest[1].a', '2'],
    ])
      assert.equal(await output('dump', file(), path), `${expected}\n`, path);
    assert.equal(await output('dump', file(), 'rest', '--ndjson'), 'null\n{"a":2}\n');
    await assertRefused(['dump', file(), 'body.row'], 2, /did you mean "rows"/);
  });

  it('inspects the length of the value, alone and as a field', async () => {
    const rootOf = async () => JSON.parse(await output('inspect', file(), '--json')).root;
    const pairs = range(300, (i) => [`k${i}`, i]);
    for (const [value, length] of [
      [[], 0],
      [pairs, 300],
      [{ a: 'x', b: 'x' }, 2],
      [Object.fromEntries(pairs), 300],
      [new Map(pairs), 300],
      [new Set([1]), 1],
      ['text', undefined],
      [7, undefined],
    ]) {
      eps.any.store(file(), value, { sync: false });
      const root = await rootOf();
      assert.deepEqual([root.type, root.length, root.fields], ['Any', length, []]);
    }
    Event.store(file(), { id: 1, body: pairs, rest: [1, [2]] });
    assert.deepEqual(
      (await rootOf()).fields.map(({ name, type, length }) => [name, type, length]),
      [
        ['id', 'u8', undefined],
        ['body', 'Any', 300],
        ['rest', 'Vec<Any>', 2],
      ],
    );
  });

  it('verifies the encoding, and prints the type', async () => {
    Event.store(file(), { id: 1, body: { text: 'sound' }, rest: [] });
    assert.match(await output('verify', file()), /: ok\n/);
    assert.match(await output('schema', file()), /body: eps\.any,/);
    // With no checksums, only the encoding can show the damage.
    const bytes = Buffer.from(eps.any.serialize({ text: 'sound' }));
    fs.writeFileSync(file(), bytes.fill(0xff, bytes.indexOf('sound'), bytes.indexOf('ound')));
    fs.writeFileSync(
      file('type.mjs'),
      typesModule(({ any }) => any),
    );
    const typed = [file(), '--type', file('type.mjs')];
    const { status, stdout } = await epserde(['verify', ...typed, '--structure-only']);
    assert.deepEqual([status, /FAILED: .*UTF-8/.test(stdout)], [1, true], stdout);
    await assertRefused(['dump', ...typed], 1, /UTF-8/);
  });

  describe('on more than its heap holds @slow', () => {
    const row = (i) =>
      `{"id":${i},"url":"https://example.com/${i}","text":"${'x'.repeat(60)}${i}"}`;
    const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))`;

    /** Gives the peak of resident memory, in MB. */
    function run(flags, args, stdout = 'ignore') {
      const { status, stderr } = spawnSync(
        process.execPath,
        [...flags, '--import', REPORT_PEAK, MAIN, ...args],
        { encoding: 'utf8', stdio: ['ignore', stdout, 'pipe'] },
      );
      assert.equal(status, 0, stderr);
      return (Number(stderr) * 1024) / 1e6;
    }

    for (const [shape, opening, partAt, separator, closing, flags] of [
      ['NDJSON', '', row, '\n', '', ['--ndjson']],
      ['a deep array', '{"a":'.repeat(10) + '[', row, ',', ']' + '}'.repeat(10), []],
      ['an object', '{', (i) => `"key ${i}":${row(i)}`, ',', '}', []],
    ]) {
      it(`packs and dumps a million rows in ${shape}`, () => {
        fs.writeFileSync(file('in'), opening);
        for (let at = 0; at < 1e6; at += 1e4)
          fs.appendFileSync(
            file('in'),
            (at > 0 ? separator : '') + range(1e4, (i) => partAt(at + i)).join(separator),
          );
        fs.appendFileSync(file('in'), `${closing}\n`);
        const peak = run([], ['pack', '--any', file('in'), file()]);
        assert.ok(peak < 300, `${peak} MB`);
        const fd = fs.openSync(file('out'), 'w');
        run(['--max-old-space-size=32'], ['dump', file(), ...flags], fd);
        fs.closeSync(fd);
        assert.ok(fs.readFileSync(file('out')).equals(fs.readFileSync(file('in'))));
      });
    }
  });
});
