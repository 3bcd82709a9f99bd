import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import * as eps from 'epserde';
import { RearCodedList } from 'epserde/sux';
import { COMMANDS } from '#lib/cli/commands.js';
import { Progress } from '#lib/cli/progress.js';
import { useScratchFolder } from '../support/scratch.js';
import { HOSTILE, MAIN, UNSAFE, assertRefused, epserde, output, typesModule } from './support.js';

const manifest = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url)));

describe('the command line @once', () => {
  const file = useScratchFolder();

  it("is the package's program, and prints its version", () => {
    assert.ok(MAIN.replaceAll('\\', '/').endsWith(manifest.bin.epserde));
    assert.match(fs.readFileSync(MAIN, 'utf8'), /^#!\/usr\/bin\/env node\n/);
    const { status, stdout } = spawnSync(process.execPath, [MAIN, '--version'], {
      encoding: 'utf8',
    });
    assert.deepEqual([status, stdout], [0, `${manifest.version}\n`]);
  });

  it('has help with examples, for itself and for each command', async () => {
    const general = await output('--help');
    assert.deepEqual(await epserde([]), { status: 2, stdout: '', stderr: general });
    for (const { name, flags } of COMMANDS) {
      const help = await output(name, '--help');
      assert.equal(await output('help', name), help);
      assert.equal(await output(name, 'x', '--wrong', '-h'), help);
      for (const text of [general, help]) {
        assert.match(text, new RegExp(`Examples:.*epserde ${name} `, 's'));
        assert.doesNotMatch(text, /.{81}/);
      }
      for (const flag of Object.keys(flags)) assert.ok(help.includes(`--${flag}`), flag);
    }
  });

  for (const [line, pattern] of [
    ['inspcet x', /did you mean inspect\?/],
    ['DUMP x', /did you mean dump\?/],
    ['--verison', /did you mean --version\?/],
    ['data.eps', /begin with one of inspect, dump/],
    ['dump x --prety', /no flag --prety; did you mean --pretty\?/],
    ['verify x --structure', /did you mean --structure-only\?/],
    ['dump x --constructor', /see "epserde dump --help"/],
    ['dump x --pretty=yes', /takes no value/],
    ['dump x --pretty --ndjson', /not both/],
    ['dump x --type', /needs a value/],
    ['dump x --type --pretty', /needs a value/],
    ['inspect x --depth deep', /whole number/],
    ['schema x --lang go', /ts or rust/],
    ['schema x --crate a', /needs --lang rust/],
    ['pack x', /OUTPUT is missing/],
    ['verify', /FILE is missing/],
    ['inspect x y', /"y" is one argument too many/],
    ['inspect -- --absent', /--absent: no such file/],
  ]) {
    it(`answers "${line}" in one line`, () => assertRefused(line.split(' '), 2, pattern));
  }

  it('names what is wrong with a file given by mistake', async () => {
    fs.writeFileSync(file('a.json'), '{"a": 1}');
    fs.writeFileSync(file('empty'), '');
    for (const command of ['inspect', 'dump', 'schema']) {
      await assertRefused(
        [command, file('a.json')],
        1,
        /looks like JSON; convert it with "epserde pack --any"/,
      );
      await assertRefused([command, file('empty')], 1, /empty/);
      await assertRefused([command, file('.')], 2, /a directory/);
      await assertRefused([command, file(HOSTILE.replace(/[\0/]/g, ''))], 2, /no such file/);
    }
  });

  it('uses colour only on a terminal, and not with NO_COLOR', async () => {
    eps.store(file(), { a: 1 });
    for (const command of ['inspect', 'verify']) {
      const plain = await output(command, file());
      const shown = async (env) => (await epserde([command, file()], { isTTY: true, env })).stdout;
      assert.doesNotMatch(plain, UNSAFE);
      assert.match(await shown({}), UNSAFE);
      assert.equal(await shown({ NO_COLOR: '1' }), plain);
      assert.equal(await shown({ TERM: 'dumb' }), plain);
    }
  });

  it('draws a bar for long work on a terminal, within its width, and erases it', () => {
    const drawn = (isTTY, times) => {
      const writes = [];
      const { now } = Date;
      try {
        Date.now = () => 0;
        const stderr = { isTTY, columns: 40, write: (text) => writes.push(text) };
        const progress = new Progress({ stderr, env: {} });
        for (const time of times) {
          Date.now = () => time;
          progress.update('Work', 2048, 0.5);
        }
        progress.clear();
      } finally {
        Date.now = now;
      }
      return writes;
    };
    const line = `Work ▕${'█'.repeat(12).padEnd(24)}▏ 50%  2.0 KiB`.slice(0, 39);
    assert.deepEqual(drawn(true, [10, 1000, 1001]), [`\r${line}\x1b[K`, '\r\x1b[K']);
    assert.deepEqual(drawn(true, [10]), []);
    assert.deepEqual(drawn(false, [1000]), []);
  });

  it('ends quietly when its reader goes away', async () => {
    eps.store(file(), new Float64Array(2e6));
    const child = spawn(process.execPath, [MAIN, 'dump', file()]);
    child.stdout.once('data', () => child.stdout.destroy());
    const [[status], stderr] = await Promise.all([once(child, 'close'), child.stderr.toArray()]);
    assert.deepEqual([status, stderr], [0, []]);
  });

  it('answers every changed byte of a file with a result or a message', async () => {
    const value = {
      rows: [{ n: 1, s: 'a', at: new Date(0) }, { n: 2 }],
      map: new Map([['k', 1]]),
      any: [1, 'x', { y: [null] }, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15],
      words: RearCodedList.from(['ab', 'ac']),
    };
    eps.store(file(), value, { sync: false });
    const bytes = fs.readFileSync(file());
    for (let at = 0; at < bytes.indexOf('epstrail') + 16; at++) {
      fs.writeFileSync(file(`${at}`), Buffer.from(bytes).fill(bytes[at] ^ 0x81, at, at + 1));
      for (const command of ['inspect', 'dump', 'schema', 'verify']) {
        const { status, stdout, stderr } = await epserde([command, file(`${at}`)]);
        assert.ok(command === 'verify' ? status === 1 : status <= 2, `byte ${at}: ${stderr}`);
        assert.doesNotMatch(stdout + stderr, UNSAFE);
      }
    }
  });

  describe('--type', () => {
    const define = ({ struct, f32, u8 }) => ({
      Point: struct('geo::Point', { x: f32 }),
      Hidden: struct('geo::Point', { x: f32 }).transform({
        decode: () => new WeakSet(),
        encode: () => ({ x: 0 }),
      }),
      Other: u8,
    });

    beforeEach(() => {
      fs.writeFileSync(file(), define(eps).Point.serialize({ x: 1.5 }));
      fs.writeFileSync(file('types.mjs'), typesModule(define));
    });

    it('is asked for where the file has no type', async () => {
      for (const args of [['dump'], ['schema'], ['verify', '--structure-only']])
        await assertRefused([...args, file()], 2, /holds geo::Point.*--type module.js#Name, /);
    });

    it('serves every command that reads, and leaves transforms out', async () => {
      const flag = `--type=${file('types.mjs')}#Hidden`;
      assert.equal(await output('dump', file(), flag), '{"x":1.5}\n');
      assert.match(await output('inspect', file(), flag), /x +f32 = 1.5/);
      assert.match(await output('schema', file(), flag), /x: eps.f32/);
      assert.match(await output('verify', file(), flag, '--structure-only'), /: ok/);
    });

    it("takes a module's only type, from CommonJS and another copy of the package", async () => {
      const root = new URL('../..', import.meta.url);
      for (const part of ['package.json', 'dist'])
        fs.cpSync(new URL(part, root), file(`node_modules/epserde/${part}`), { recursive: true });
      fs.symlinkSync(new URL('node_modules/@noble', root), file('node_modules/@noble'), 'junction');
      fs.writeFileSync(
        file('one.cjs'),
        "const eps = require('epserde'); module.exports = { P: eps.struct('geo::Point', { x: eps.f32 }) };",
      );
      assert.equal(await output('dump', file(), 'x', '--type', file('one.cjs')), '1.5\n');
    });

    it('says what is wrong with it', async () => {
      fs.writeFileSync(file('broken.mjs'), 'throw new Error("first\\nsecond")');
      fs.writeFileSync(file('none.mjs'), 'export const one = 1;');
      for (const [reference, pattern] of [
        ['absent.mjs#A', /there is no module/],
        ['broken.mjs#A', /failed to load: Error: first\n/],
        ['none.mjs#one', /exports no type\n/],
        ['types.mjs', /needs #NAME.*Point, Hidden, Other/],
        ['types.mjs#Pont', /no type "Pont"; its types are Point/],
        ['types.mjs#Other', /holds geo::Point, and u8 was expected/],
      ])
        await assertRefused(['dump', file(), '--type', file(reference)], 2, pattern);
    });
  });
});
