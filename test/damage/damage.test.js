import assert from 'node:assert/strict';
import { sweep } from './sweep.js';

describe('damaged files @slow', () => {
  it('give a value or an error of ours, in a slice of npm run test:damage', async () => {
    const { totals, faults } = await sweep({ only: '^(?!bombs|at the limits)', oneIn: 500 });
    assert.deepEqual(faults, []);
    assert.ok(totals.all.values > 500 && totals.all.refusals > 500);
  });

  it('cannot make a few bytes cost hours or the whole heap @once', async () => {
    const { totals, faults } = await sweep({ only: '^bombs' });
    assert.deepEqual(faults, []);
    assert.ok(totals.bombs.files > 20);
  });

  it('are tried by a sweep that notices each kind of fault @once', async () => {
    const source = new URL('planted.js', import.meta.url).href;
    const { totals, faults } = await sweep({ source, maxSeconds: 3 });
    const expected = [
      /another exception\nTypeError/,
      /a hang\n.*watchdog: it hangs/,
      /a full heap\n.*heap out of memory/,
      /a signal\n.*SIGTERM/,
      /readers that differ\n.*readers of a sound file differ/,
      /unnoticed damage\n.*verify missed it/,
    ];
    assert.equal(faults.length, expected.length);
    expected.forEach((pattern, i) => assert.match(faults[i], pattern));
    assert.equal(totals.planted.files, 1);
  });
});
