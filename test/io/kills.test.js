// A slice of `npm run test:kills`.
import assert from 'node:assert/strict';
import { useScratchFolder } from '../support/scratch.js';
import { killWriters, readDuringStores } from './kills/trials.js';

const isTorn = ({ code, message }) => /TRUNCATED|CHECKSUM/.test(code) || /not whole/.test(message);

// Windows cannot replace a file that a reader has mapped.
(process.platform === 'win32' ? describe.skip : describe)('writers @once @slow', () => {
  const file = useScratchFolder();

  for (const [method, addon] of [
    ['store', ''],
    ['storeAsync', 'none'],
  ]) {
    it(`that are killed inside ${method} leave a whole file`, () =>
      killWriters(file('.'), { method, addon, sync: false, count: 6, seed: 1 }));
  }

  it('that race for one path show a reader only whole files', () =>
    readDuringStores(file('.'), { changes: 6, methods: ['store', 'storeAsync'], addon: '' }));

  it('that work in place are caught by both checks', async () => {
    await assert.rejects(
      killWriters(file('.'), { method: 'inPlace', count: 100, seed: 1 }),
      isTorn,
    );
    await assert.rejects(
      readDuringStores(file('.'), { changes: 1000, methods: ['inPlace', 'inPlace'] }),
    );
  });
});
