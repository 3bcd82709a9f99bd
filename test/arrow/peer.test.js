import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import * as arrow from 'apache-arrow';
import * as eps from 'epserde';
import { toArrow } from 'epserde/arrow';
import { root } from '../../scripts/run.js';
import { useScratchFolder } from '../support/scratch.js';
import { viewOf } from '../table/support.js';

describe('the peer apache-arrow @once', () => {
  const file = useScratchFolder();
  const Ids = eps.table({ id: eps.u8 });

  it("is loaded in the caller's module format", () => {
    const require = createRequire(import.meta.url);
    const table = viewOf(Ids, [{ id: 1 }]);
    assert.equal(toArrow(table).constructor, arrow.Table);
    assert.equal(
      require('epserde/arrow').toArrow(table).constructor,
      require('apache-arrow').Table,
    );
  });

  it('is named where it is missing, and nothing else needs it', () => {
    for (const part of ['package.json', 'dist'])
      fs.cpSync(`${root}/${part}`, file(`node_modules/epserde/${part}`), {
        recursive: true,
        filter: (name) => !name.endsWith('.ts'),
      });
    fs.symlinkSync(`${root}/node_modules/@noble`, file('node_modules/@noble'), 'junction');
    const node = (...args) =>
      spawnSync(process.execPath, args, {
        cwd: file('.'),
        encoding: 'utf8',
        env: { EPSERDE_ADDON: 'none' },
      });
    const { stdout } = node(
      '--eval',
      `const show = (error) => console.log(error.code, error.message);
      console.log(typeof require('epserde').table);
      try { require('epserde/arrow'); } catch (error) { show(error); }
      import('epserde/arrow').catch(show);`,
    );
    const message = 'epserde/arrow needs the package apache-arrow; run "npm install apache-arrow"';
    Ids.store(file('ids.eps'), []);
    const { status, stderr } = node(
      'node_modules/epserde/dist/cli/main.js',
      'dump',
      'ids.eps',
      '--arrow',
    );
    assert.match(stderr, /^epserde: --arrow needs the package apache-arrow/m);
    assert.equal(status, 2);
    assert.equal(
      stdout,
      `function\nMODULE_NOT_FOUND ${message}\nERR_MODULE_NOT_FOUND ${message}\n`,
    );
  });
});
