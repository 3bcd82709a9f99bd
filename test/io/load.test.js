import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import * as eps from 'epserde';
import { bytesOf } from '../support/bytes.js';
import { inNewProcess, scriptOf } from '../support/child.js';
import { failure } from '../support/errors.js';
import { LOADERS, takesPath } from '../support/loaders.js';
import { plain } from '../support/plain.js';
import { useReplacements } from '../support/replace.js';
import { useScratchFolder } from '../support/scratch.js';

const Table = eps.struct('t::Table', { names: eps.vec(eps.string), values: eps.vec(eps.f64) });
const table = { names: ['a', 'b'], values: Float64Array.from({ length: 100_000 }, (_, i) => i) };
const pathLoaders = Object.keys(LOADERS)
  .filter(takesPath)
  .map((name) => LOADERS[name]);
const onLinux = process.platform === 'linux' ? it : it.skip;

function readerOf(bytes, most) {
  let position = 0;
  return {
    read(target) {
      const piece = bytes.subarray(position, position + Math.min(most, target.length));
      target.set(piece);
      position += piece.length;
      return piece.length;
    },
  };
}

describe('loading @once', () => {
  const file = useScratchFolder();
  const replace = useReplacements();
  beforeEach(() => Table.store(file(), table, { sync: false }));

  it('takes a URL or a Buffer as the path', async () => {
    for (const load of pathLoaders) {
      for (const path of [pathToFileURL(file()), Buffer.from(file())]) {
        assert.deepEqual(plain(await load(Table, path)), table);
        await assert.rejects(
          async () => load(eps.u8, path),
          failure('TYPE_HASH', { file: file() }),
        );
      }
    }
  });

  it("leaves the system's errors as Node's own", async () => {
    for (const load of pathLoaders) {
      await assert.rejects(async () => load(Table, file('absent')), {
        code: 'ENOENT',
        name: 'Error',
      });
    }
  });

  onLinux('leaves no descriptor open, whether it succeeds or fails', async () => {
    const before = fs.readdirSync('/proc/self/fd').length;
    for (const load of pathLoaders) {
      await load(Table, file());
      await assert.rejects(async () => load(eps.u8, file()), failure('TYPE_HASH'));
    }
    for (const method of ['store', 'storeAsync']) {
      await Table[method](file(), table);
      await assert.rejects(async () => Table[method](file(), {}), failure('INVALID_VALUE'));
    }
    assert.equal(fs.readdirSync('/proc/self/fd').length, before);
  });

  it('resumes short reads', async () => {
    let reads = 0;
    replace(fs, 'readSync', (read) => (fd, bytes, offset, length, position) => {
      reads++;
      return read(fd, bytes, offset, Math.min(length, 1001), position);
    });
    for (const name of ['loadFull', 'loadMem', 'loadMmap', 'readMem']) {
      reads = 0;
      assert.deepEqual(plain(await LOADERS[name](Table, file())), table);
      assert.ok(reads > 500);
    }
  });

  it('reads little of a wrong file, and the trailer of a right one once', async () => {
    const footer = fs.statSync(file()).size - 40;
    let reads;
    replace(fs, 'readSync', (read) => (fd, bytes, offset, length, position) => {
      reads.push({ length, position });
      return read(fd, bytes, offset, length, position);
    });
    for (const name of ['loadMem', 'loadMmap', 'loadMemAsync', 'loadFullAsync']) {
      reads = [];
      await assert.rejects(async () => eps.u8[name](file()), failure('TYPE_HASH'));
      assert.ok(reads.reduce((sum, { length }) => sum + length, 0) < 70_000);
    }
    reads = [];
    eps.loadFull(file());
    assert.equal(reads.filter(({ position }) => position === footer).length, 1);
  });

  it('reports a file that shrinks while it is read', () => {
    replace(fs, 'fstatSync', (stat) => (fd) => {
      const stats = stat(fd);
      fs.truncateSync(file(), stats.size - 100);
      return stats;
    });
    for (const method of ['loadFull', 'loadMem', 'loadMmap']) {
      assert.throws(() => Table[method](file()), failure('TRUNCATED', { file: file() }));
    }
  });

  it('takes the options of a mapping, and refuses bad ones', () => {
    for (const method of ['mmap', 'loadMmap']) {
      for (const options of [
        { access: 'random' },
        { access: 'sequential', hugePages: true, populate: true },
      ]) {
        assert.deepEqual(plain(Table[method](file(), options).uncase()), table);
      }
      for (const options of [null, { access: 'backwards' }, { populate: 1 }]) {
        assert.throws(() => Table[method](file(), options), failure('INVALID_VALUE'));
      }
    }
  });

  for (const method of ['readMem', 'readMmap']) {
    it(`${method} takes just its bytes from a descriptor or a reader`, () => {
      const first = fs.readFileSync(file());
      const second = eps.string.serialize('next');
      fs.writeFileSync(file(), bytesOf(first, second));
      const fd = fs.openSync(file(), 'r');
      for (const source of [fd, readerOf(bytesOf(first, second), 777)]) {
        assert.deepEqual(plain(Table[method](source, first.length).uncase()), table);
        assert.equal(eps.string[method](source, second.length).uncase(), 'next');
        assert.throws(() => eps.string[method](source, 1), failure('TRUNCATED'));
      }
      fs.closeSync(fd);
    });

    onLinux(`${method} waits for a slow pipe that does not block`, async () => {
      const pipe = file(`${method}.pipe`);
      execFileSync('mkfifo', [pipe]);
      const fd = fs.openSync(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      const stdout = fs.openSync(pipe, 'w');
      const slowly = 'sleep 0.05; head -c 100 "$0"; sleep 0.05; tail -c +101 "$0"';
      const writer = spawn('sh', ['-c', slowly, file()], { stdio: ['ignore', stdout, 'inherit'] });
      fs.closeSync(stdout);
      assert.deepEqual(plain(Table[method](fd, fs.statSync(file()).size).uncase()), table);
      assert.throws(() => Table[method](fd, 1), failure('TRUNCATED'));
      fs.closeSync(fd);
      await once(writer, 'exit');
    });

    it(`${method} refuses a bad source or size`, () => {
      const good = readerOf(bytesOf(), 1);
      const liars = [undefined, -1, 9, Promise.resolve(1)].map((count) => ({ read: () => count }));
      for (const args of [
        [good, -1],
        [good, 1.5],
        [good],
        ...[null, 'a', -1, {}, ...liars].map((bad) => [bad, 8]),
      ]) {
        assert.throws(() => Table[method](...args), failure('INVALID_VALUE'));
      }
      assert.throws(() => Table[method](good, 2 ** 52), failure('LIMIT'));
    });
  }

  it('copies a file that it has no addon to map', () => {
    eps.vec(eps.u8).store(file(), [7]);
    const open = ({ vec, u8 }, path) =>
      [vec(u8).mmap(path), vec(u8).loadMmap(path)].map((held) => [held.backend, held.uncase()[0]]);
    assert.deepEqual(inNewProcess(open, [file()], { EPSERDE_ADDON: 'none' }), [
      ['memory', 7],
      ['memory', 7],
    ]);
  });

  it('works in workers, which may be terminated with the file open', async () => {
    eps.vec(eps.string).store(file(), ['a', 'b', 'c']);
    const mapped = eps.vec(eps.string).mmap(file());
    const serve = async ({ vec, string }, path, i) => {
      const { parentPort } = await import('node:worker_threads');
      const names = vec(string).mmap(path).uncase();
      await vec(string).storeAsync(`${path}${i}`, names.slice(i));
      parentPort.postMessage(vec(string).loadFull(`${path}${i}`));
      for (;;) names.at(i);
    };
    const answers = [0, 1, 2].map(async (i) => {
      const worker = new Worker(
        new URL(`data:text/javascript,${encodeURIComponent(scriptOf(serve, file(), i))}`),
      );
      const answer = await new Promise((resolve, reject) =>
        worker.on('message', resolve).on('error', reject),
      );
      await worker.terminate();
      return answer.join('');
    });
    assert.deepEqual(await Promise.all(answers), ['abc', 'bc', 'c']);
    assert.deepEqual([...mapped.uncase()], ['a', 'b', 'c']);
  });

  it('gives require the same module', () => {
    assert.equal(createRequire(import.meta.url)('epserde').EpserdeError, eps.EpserdeError);
  });
});
