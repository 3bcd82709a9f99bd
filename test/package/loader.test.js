import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { targetName } from '#lib/node/addon/target.js';
import { root } from '../../scripts/run.js';
import { useScratchFolder } from '../support/scratch.js';

const NAPI = 'epserde-napi.node';
const V8 = `epserde-v8-${process.versions.modules}.node`;
const TARGET = targetName();

describe('choosing a binary @once', () => {
  const file = useScratchFolder();

  function place(name, { as = name } = {}) {
    fs.cpSync(path.join(root, 'prebuilds', TARGET, name), file(`prebuilds/${TARGET}/${as}`));
  }

  /** Loads the addon twice from a copy of the loader, in a process that has first run `prelude`. */
  function load({ prelude = '', env = {}, flags = [], dist = 'dist' } = {}) {
    for (const part of ['node/addon', 'support']) {
      fs.cpSync(path.join(root, 'dist', part), file(`${dist}/${part}`), { recursive: true });
    }
    fs.writeFileSync(file('package.json'), '{ "type": "module" }');
    const program = `const set = (object, name, value) => Object.defineProperty(object, name, { value });
      ${prelude};
      import('./${dist}/node/addon/addon.js').then(({ loadAddon }) => {
        loadAddon();
        console.log(loadAddon()?.route ?? 'none');
      });`;
    const args = [...flags, '--input-type=commonjs', '--eval', program];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: file('.'),
      env: { ...process.env, EPSERDE_ADDON: '', EPSERDE_PREBUILDS: '', ...env },
      encoding: 'utf8',
    });
    assert.equal(status, 0, stderr);
    const route = stdout.trim();
    assert.equal(stderr.split('ERR_EPSERDE_NO_ADDON').length - 1, route === 'none' ? 1 : 0, stderr);
    return route === 'none' ? stderr : route;
  }

  it('prefers the V8 binary, unless told otherwise', () => {
    place(NAPI);
    place(V8);
    assert.equal(load(), 'v8');
    assert.equal(load({ env: { EPSERDE_ADDON: 'napi' } }), 'napi');
    assert.match(load({ env: { EPSERDE_ADDON: 'none' } }), /EPSERDE_ADDON is none.*Unset/);
  });

  it('takes the Node-API binary on another version of Node', () => {
    place(NAPI);
    place(V8, { as: 'epserde-v8-1.node' });
    assert.equal(load(), 'napi');
  });

  const LOOKALIKES = {
    Electron: "set(process.versions, 'electron', '30.0.0')",
    'a nightly build': "set(process.versions, 'node', '27.0.0-nightly1')",
    'a build with compressed pointers':
      "set(process, 'config', { variables: { v8_enable_pointer_compression: 1 } })",
  };
  for (const [runtime, prelude] of Object.entries(LOOKALIKES)) {
    it(`never loads the V8 binary into ${runtime}`, () => {
      place(NAPI);
      place(V8);
      assert.equal(load({ prelude }), 'napi');
      assert.match(load({ prelude, env: { EPSERDE_ADDON: 'v8' } }), /EPSERDE_ADDON is v8/);
    });
  }

  it('loads none of another platform or processor, and says where it looked', () => {
    place(NAPI);
    const cure = 'fits this runtime.*npm rebuild epserde';
    const aix = load({ prelude: "set(process, 'platform', 'aix')" });
    assert.match(aix, new RegExp(`aix-${process.arch} ${cure}`));
    assert.match(load({ prelude: "set(process, 'arch', 's390x')" }), new RegExp(`s390x.* ${cure}`));
  });

  (TARGET.endsWith('-glibc') ? describe : describe.skip)('the C library', () => {
    it('is read from the executable, without a report', () => {
      place(NAPI);
      const noReport = "set(process, 'report', undefined)";
      assert.equal(load({ prelude: noReport }), 'napi');
      fs.writeFileSync(file('node'), '\x7fELF\0/lib/ld-musl-x86_64.so.1\0');
      assert.match(load({ prelude: `${noReport}; process.execPath = 'node'` }), /-musl fits/);
    });

    it('is asked of a report where the executable does not tell', () => {
      place(NAPI);
      const prelude = "process.execPath = 'absent'";
      assert.equal(load({ prelude }), 'napi');
      const silent = "set(process, 'report', { getReport: () => ({ header: {} }) })";
      assert.match(load({ prelude: `${prelude}; ${silent}` }), /-musl fits/);
    });

    it('is asked of a report that leaves out the network, under the permission model', () => {
      place(NAPI);
      const prelude = `const { report } = process;
        const { getReport } = report;
        const settings = [];
        report.getReport = () => (settings.push(report.excludeNetwork), getReport.call(report));
        process.on('exit', () => assert.deepEqual([...settings, report.excludeNetwork], [true, false]))`;
      const model = process.allowedNodeEnvironmentFlags.has('--permission')
        ? '--permission'
        : '--experimental-permission';
      const flags = [model, '--allow-addons', `--allow-fs-read=${file('.')}/*`];
      assert.equal(load({ prelude, flags }), 'napi');
    });
  });

  it("passes over a binary that does not load, and gives the system's reason if it was the last", () => {
    place(NAPI);
    fs.writeFileSync(file(`prebuilds/${TARGET}/${V8}`), 'no binary');
    assert.equal(load(), 'napi');
    assert.match(load({ env: { EPSERDE_ADDON: 'v8' } }), /did not load \(.+\).*npm rebuild/);
  });

  it('does not blame the install where addons are forbidden', () => {
    place(NAPI);
    assert.match(load({ flags: ['--no-addons'] }), /Let this process load addons/);
  });

  it('looks only in EPSERDE_PREBUILDS once it has left the package', () => {
    place(NAPI);
    const dist = 'bundled';
    assert.match(load({ dist }), /bundled.*--external:epserde.*EPSERDE_PREBUILDS/);
    assert.equal(load({ dist, env: { EPSERDE_PREBUILDS: 'prebuilds' } }), 'napi');
    assert.match(load({ dist, env: { EPSERDE_PREBUILDS: 'other' } }), /other.*Set EPSERDE_PRE/);
  });

  it('ignores EPSERDE_PREBUILDS, which may be of another version, inside the package', () => {
    place(NAPI);
    assert.equal(load({ env: { EPSERDE_PREBUILDS: 'other' } }), 'napi');
  });
});
