import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { run } from '#lib/cli/run.js';
import { useScratchFolder } from '../support/scratch.js';
import { epserde } from './support.js';

describe('epserde verify @once', () => {
  const file = useScratchFolder();

  const verify = (names, ...flags) =>
    epserde(['verify', ...names.map((name) => file(name)), ...flags]);

  beforeEach(() => {
    eps.store(file('sound'), { scores: new Float64Array(1000) }, { sync: false });
    const bytes = fs.readFileSync(file('sound'));
    fs.writeFileSync(file('cut'), bytes.subarray(0, 4000));
    fs.writeFileSync(file('flipped'), bytes.fill(1, 5000, 5001));
    fs.writeFileSync(file('bare'), eps.vec(eps.bool).serialize([true]));
    fs.writeFileSync(file('bad bool'), fs.readFileSync(file('bare')).with(-1, 2));
  });

  it('reports on every file, with the byte and the field of any damage', async () => {
    const { stdout, stderr } = await verify(['flipped', 'absent', 'sound']);
    assert.match(
      stdout,
      /^.*flipped: FAILED: scores\[\d+]: a bit is flipped at byte 5000.*\n.*sound: ok\n$/,
    );
    assert.match(stderr, /^epserde: .*absent: no such file or directory\n$/);
  });

  it('tells damage from misuse by its status', async () => {
    for (const [names, status] of [
      [['sound'], 0],
      [['sound', 'flipped'], 1],
      [['cut'], 1],
      [['absent', 'flipped'], 1],
      [['sound', 'absent'], 2],
      [['.'], 2],
    ])
      assert.equal((await verify(names)).status, status, `${names}`);
  });

  it('keeps its status when nobody reads the report', async () => {
    const stdout = { write: (_, done) => done(Object.assign(new Error(), { code: 'EPIPE' })) };
    const host = { stdout, stderr: stdout, env: {} };
    assert.equal(await run(['verify', file('sound'), file('flipped')], host), 1);
  });

  it('passes a file with no checksums only with the flag, which it names', async () => {
    const refused = await verify(['bare']);
    assert.equal(refused.status, 1);
    assert.match(refused.stdout, /or pass --structure-only\n$/);
    const passed = await verify(['bare'], '--structure-only');
    assert.equal(passed.status, 0);
    assert.match(passed.stdout, /ok \(structure only/);
    for (const name of ['bad bool', 'flipped'])
      assert.equal((await verify([name], '--structure-only')).status, 1);
  });

  it('reports as JSON', async () => {
    const { stdout, stderr } = await verify(['sound', 'flipped', 'absent'], '--json');
    const verdicts = JSON.parse(stdout);
    assert.deepEqual(verdicts[0], { file: file('sound'), result: 'ok', checksums: true });
    assert.match(verdicts[1].field, /^scores\[\d+]$/);
    assert.deepEqual(
      verdicts.slice(1).map(({ result, code }) => `${result} ${code}`),
      ['failed ERR_EPSERDE_CHECKSUM', 'unchecked ENOENT'],
    );
    assert.equal(stderr, '');
  });
});
