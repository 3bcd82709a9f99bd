// Start-up time is mostly the loading of code, so each use of the library has a bound on that.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { inNewProcess } from '../support/child.js';
import { useScratchFolder } from '../support/scratch.js';

const PARTS = {
  sux: /^sux\//,
  'format 1': /^format\/v1\//,
  inference: /^infer\//,
  writer: /^(codec\/write\/(write|generate-writer)|format\/encode)\.js$/,
  map: /^extensions\/map\/hashed/,
  'irregular data': /^extensions\/dynamic\//,
  any: /^extensions\/any\/(?!any-type)/,
  table: /^extensions\/table\/(?!table-type)/,
  verify: /^format\/verify\.js$/,
  explanations: /^format\/explain\//,
  evolution: /^format\/evolve\//,
  fingerprint: /^fingerprint\//,
  memory: /^memory\//,
};

/** The parts of the library that a new process has loaded after `work`, and their bytes. */
function loadedBy(work, ...args) {
  const report = `async (eps, ...args) => {
    await (${work})(eps, ...args);
    const { cache } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    return Object.keys(cache);
  }`;
  const code = inNewProcess(report, args)
    .map((file) => fs.readFileSync(file, 'latin1'))
    .join('\n');
  // The bundler puts each module's name above its code.
  const modules = [...code.matchAll(/^\/\/ (\S+\.js)$/gm)].map(([, name]) => name);
  assert.ok(modules.includes('format/open.js'));
  const parts = Object.keys(PARTS).filter((part) => modules.some((name) => PARTS[part].test(name)));
  return { parts, bytes: code.length };
}

function assertLoads({ parts, bytes }, expected, maxKilobytes) {
  assert.deepEqual(parts, expected);
  assert.ok(bytes <= 1000 * maxKilobytes, `${bytes} bytes were loaded`);
}

describe('what is loaded @once', () => {
  const file = useScratchFolder();
  const rows = (lib) => lib.vec(lib.struct('app::Row', { id: lib.u32, name: lib.string }));
  const mapFirst = (lib, path) => lib.mmap(path).uncase().at(0);

  it('for a typed open is the core and the readers', () => {
    rows(eps).store(file(), [{ id: 1, name: 'a' }]);
    assertLoads(
      loadedBy(`(eps, path) => (${rows})(eps).mmap(path).uncase().at(0)`, file()),
      [],
      190,
    );
  });

  it('for an open with no type is what the file holds', () => {
    eps.store(file(), [{ id: 1, name: 'a' }]);
    assertLoads(loadedBy(mapFirst, file()), [], 205);
    eps.store(file(), [new Map([['a', 1]])]);
    assertLoads(loadedBy(mapFirst, file()), ['map'], 230);
    eps.any.store(file(), [1]);
    assertLoads(loadedBy(mapFirst, file()), ['any'], 251);
    eps.table({ id: eps.u8 }).store(file(), [{ id: 1 }]);
    assertLoads(loadedBy(mapFirst, file()), ['table'], 280);
    rows(eps).store(file(), [], { format: '0.12' });
    assertLoads(loadedBy(mapFirst, file()), ['format 1'], 230);
  });

  it('for a store is the writer, and inference where there is no type', () => {
    assertLoads(
      loadedBy((lib, path) => lib.u8.store(path, 1), file()),
      ['writer'],
      264,
    );
    const { parts } = loadedBy((lib, path) => lib.store(path, [1]), file());
    assert.ok(parts.includes('inference') && !parts.includes('sux') && !parts.includes('format 1'));
  });

  it('for the other entry points is the core and themselves', () => {
    const importing = (name) => loadedBy((_, url) => import(url), import.meta.resolve(name));
    assertLoads(importing('epserde/sux'), ['sux'], 378);
    assertLoads(importing('epserde/fingerprint'), ['fingerprint'], 230);
  });
});
