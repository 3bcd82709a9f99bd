// The system or the runtime refuses a mapping, in this process alone.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { failure } from '../../support/errors.js';
import { Numbers, storeNumbers } from './numbers.js';
import { audit, GIB, withLimit, withShim } from './support.js';

const LENGTH = 100_000;

async function assertLoads(held, backend) {
  assert.equal(held.backend, backend);
  await held.prefetch();
  assert.deepEqual(held.uncase(), Numbers.loadFull('file.eps'));
  const numbers = held.uncase();
  held.close({ detach: true });
  assert.equal(numbers.length, 0);
}

async function assertBackends(ofFile, ofAnonymous, options) {
  const file = storeNumbers('file.eps', LENGTH);
  const { size } = fs.statSync(file);
  await assertLoads(Numbers.mmap(file, options), ofFile);
  await assertLoads(Numbers.loadMmap(file, options), ofAnonymous);
  await assertLoads(Numbers.readMmap(fs.openSync(file), size, options), ofAnonymous);
}

function assertNoRoom(size, message) {
  const file = storeNumbers('file.eps', LENGTH, { trailer: false });
  assert.equal(Numbers.mmap(file).backend, 'mmap');
  fs.truncateSync(file, size);
  for (const call of ['mmap', 'loadMmap', 'loadMem'])
    assert.throws(() => Numbers[call](file), failure('LIMIT', { file, message }));
}

export const scenarios = {
  'copies a file that its mount will not map': withShim(async () => {
    for (const code of ['ENODEV', 'EACCES', 'EPERM', 'EINVAL', 'EAGAIN', 'ENFILE', 'ENOSYS']) {
      process.env.SHIM_FILE_ERRNO = os.constants.errno[code];
      await assertBackends('memory', 'anonymous');
    }
    delete process.env.SHIM_FILE_ERRNO;
    await assertBackends('mmap', 'anonymous');
  }),

  'copies under strict overcommit, and spares the mappings that it has': withShim(async () => {
    const earlier = Numbers.mmap(storeNumbers('earlier.eps', LENGTH));
    process.env.SHIM_FILE_ERRNO = process.env.SHIM_ANONYMOUS_ERRNO = os.constants.errno.ENOMEM;
    await assertBackends('memory', 'memory');
    assert.deepEqual([earlier.uncase().at(-1), audit()], [LENGTH, [1, 0]]);
  }),

  'maps where every hint is refused': withShim(async () => {
    for (const code of ['EINVAL', 'ENOMEM', 'ENOSYS']) {
      process.env.SHIM_ADVICE_ERRNO = os.constants.errno[code];
      await assertBackends('mmap', 'anonymous', {
        access: 'random',
        hugePages: true,
        populate: true,
      });
    }
  }),

  // This limit counts private writable mappings, as strict overcommit does.
  'names the limit on data that leaves no room': withLimit('-d', 2 * GIB, () =>
    assertNoRoom(3 * GIB, /limited to 2147483648 bytes of data size \(ulimit -d\), mapped/),
  ),

  'names the limit on address space that leaves no room': withLimit('-v', 16 * GIB, () =>
    assertNoRoom(17 * GIB, /limited to 17179869184 bytes of address space \(ulimit -v\), mapped/),
  ),

  'copies where external buffers are refused': Object.assign(
    withShim(async () => {
      // Node's own symbols come before a preloaded library's, so the binary imports another name.
      const { dlopen } = process;
      process.dlopen = (module, file) => {
        const binary = fs.readFileSync(file, 'latin1');
        const renamed = binary.replaceAll(
          'napi_create_external_array',
          'shim_create_external_array',
        );
        fs.writeFileSync('refused.node', renamed, 'latin1');
        dlopen(module, fs.realpathSync('refused.node'));
      };
      await assertBackends('memory', 'memory');
      assert.deepEqual(audit(), [3, 3]);
    }),
    { addon: 'napi' },
  ),
};
