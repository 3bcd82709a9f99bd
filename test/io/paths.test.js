// Awkward paths, through every call that takes one.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as eps from 'epserde';
import { MAIN, assertRefused, output } from '../cli/support.js';
import { inNewProcess } from '../support/child.js';
import { failure } from '../support/errors.js';
import { LOADERS, takesPath } from '../support/loaders.js';
import { useScratchFolder } from '../support/scratch.js';

const Numbers = eps.vec(eps.u32);
const onLinux = process.platform === 'linux' ? it : it.skip;

const STORES = [
  (path, value) => Numbers.store(path, value),
  (path, value) => Numbers.storeAsync(path, value),
  (path, value) => eps.store(path, value),
];
const LOADS = [
  ...Object.keys(LOADERS)
    .filter(takesPath)
    .map((name) => (path) => LOADERS[name](Numbers, path)),
  (path) => eps.mmap(path).uncase(),
  (path) => eps.loadFull(path),
];
const CHECKS = [eps.typeOf, eps.readHeader, eps.verify];

async function assertWorks(path) {
  for (const [i, store] of STORES.entries()) {
    await store(path, Uint32Array.of(i));
    for (const load of LOADS) assert.deepEqual(await load(path), Uint32Array.of(i));
    for (const check of CHECKS) check(path);
  }
}

async function assertRefusedByAll(path, expected) {
  for (const store of STORES) await assert.rejects(async () => store(path, []), expected);
  for (const call of [...LOADS, ...CHECKS]) await assert.rejects(async () => call(path), expected);
}

const NAMES = {
  spaces: ' a b ',
  'non-ASCII text': 'ε-数据-😀-e\u0301',
  'signs that URLs and shells use': '%41 #?&$&*\'"\\\n',
  '255 bytes': 'n'.repeat(255),
  '255 bytes of non-ASCII text': '数'.repeat(85),
};

describe('a path @once', () => {
  const file = useScratchFolder();

  for (const [title, name] of Object.entries(NAMES)) {
    onLinux(`may have names of ${title}`, async () => {
      fs.mkdirSync(file(name));
      const path = file(`${name}/${name}`);
      for (const form of [path, pathToFileURL(path), Buffer.from(path)]) await assertWorks(form);
      fs.writeFileSync(file('in.json'), '[7]');
      await output('pack', file('in.json'), path);
      for (const command of ['inspect', 'schema', 'verify']) await output(command, path);
      assert.equal(await output('dump', path), '[7]\n');
      assert.deepEqual(fs.readdirSync(file(name)), [name]);
    });
  }

  onLinux('may be bytes that are not UTF-8, or a link to such', async () => {
    const odd = Buffer.from('\xff\xe9\x80', 'latin1');
    const folder = Buffer.concat([Buffer.from(file('.')), Buffer.from('/'), odd]);
    const path = Buffer.concat([folder, Buffer.from('/'), odd]);
    fs.mkdirSync(folder);
    fs.symlinkSync(path, file());
    for (const form of [path, file()]) await assertWorks(form);
    assert.deepEqual(fs.readdirSync(folder, 'buffer'), [odd]);

    // Node garbles such an argument, so the command needs the shell's help.
    const script = 'cd "$(printf "\\377\\351\\200")"; "$@" pack - new; "$@" dump /dev/stdin <new';
    const args = ['-ec', script, 'sh', process.execPath, MAIN];
    assert.equal(`${execFileSync('sh', args, { cwd: file('.'), input: '[7]' })}`, '[7]\n');
  });

  onLinux("that is too long gets the system's error", () =>
    assertRefusedByAll(file('n'.repeat(256)), { code: 'ENAMETOOLONG' }),
  );

  it('that is relative keeps its meaning when the working directory changes', () => {
    fs.mkdirSync(file('elsewhere'));
    const wander = async ({ u8 }, folder) => {
      const { pbkdf2 } = process.getBuiltinModule('node:crypto');
      const results = [];
      for (const [method, ...rest] of [['storeAsync', 7], ['loadFullAsync'], ['loadMemAsync']]) {
        process.chdir(folder);
        // Keeps the pool's one thread busy past the change.
        pbkdf2('', '', 50_000, 1, 'sha1', () => {});
        const underWay = u8[method]('value.eps', ...rest);
        process.chdir('elsewhere');
        const result = await underWay;
        results.push(result?.uncase?.() ?? result);
      }
      return results;
    };
    assert.deepEqual(inNewProcess(wander, [file('.')], { UV_THREADPOOL_SIZE: '1' }), [null, 7, 7]);
    assert.deepEqual(fs.readdirSync(file('elsewhere')), []);
  });

  it('is no URL in a string', async () => {
    const { href } = pathToFileURL(file());
    await assertRefusedByAll(href, failure('INVALID_VALUE', { message: /URL object/, file: href }));
    await assertRefused(['dump', href], 1, /this is a URL, not a path/);
    await assertRefusedByAll('https://a.invalid/b', failure('INVALID_VALUE', { message: /local/ }));
  });

  it('is not empty, nor a URL that names no path', async () => {
    const urls = ['a%2Fb', '%00', '%FF'].map((end) => new URL(`${pathToFileURL(file())}${end}`));
    for (const path of ['', Buffer.alloc(0), ...urls])
      await assertRefusedByAll(path, failure('INVALID_VALUE', { message: /path/ }));
  });

  it("is refused by mmap where Node's permission model forbids it", () => {
    Numbers.store(file(), [1]);
    const model = process.allowedNodeEnvironmentFlags.has('--permission') ? '' : 'experimental-';
    const home = fileURLToPath(new URL('../../*', import.meta.url));
    const open = (lib, path) => {
      try {
        return lib.mmap(path).backend;
      } catch (error) {
        return error.code;
      }
    };
    const openWith = (...readable) => {
      const allowed = readable.map((path) => `--allow-fs-read="${path}"`).join(' ');
      const NODE_OPTIONS = `--${model}permission --allow-addons ${allowed}`;
      return inNewProcess(open, [file()], { NODE_OPTIONS });
    };
    assert.equal(openWith(home, file()), 'mmap');
    assert.equal(openWith(home), 'ERR_ACCESS_DENIED');
  });
});
