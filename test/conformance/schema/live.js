// `npm run conformance:schema`: compiles what `epserde schema --lang rust` prints on the published
// crate, and has Rust load each file through it, check values, and store what it loaded.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';
import { targetDirectory } from '../rust-program.js';
import { files, storeFile } from './files.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const command = fileURLToPath(import.meta.resolve('#lib/cli/main.js'));
const output = join(targetDirectory, 'schema');

function run(program, args, options = {}) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  return execFileSync(program, args, { encoding: 'utf8', stdio, maxBuffer: 2 ** 28, ...options });
}

/** The compiled crate, which the main live run has built already. */
function epserdeLibrary() {
  const flags = ['--locked', '--lib', '--message-format=json', '--target-dir', targetDirectory];
  return run('cargo', ['build', '--package', 'judge-0-13', ...flags], {
    cwd: join(here, '../rust'),
  })
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .find(
      ({ reason, package_id: id }) =>
        reason === 'compiler-artifact' && id.endsWith('#epserde@0.13.2'),
    )
    .filenames.find((name) => name.endsWith('.rlib'));
}

/** The crates of different files share their names, which one Cargo workspace would not allow. */
function compile(folder, library, source, dependencies, flags, env = {}) {
  const externs = [`epserde=${library}`, ...dependencies].flatMap((crate) => ['--extern', crate]);
  const paths = ['-L', dirname(library), '-L', folder, '--out-dir', folder];
  run('rustc', [source, '--edition=2024', ...externs, ...paths, ...flags], {
    env: { ...process.env, ...env },
  });
}

function check(name, entry, library) {
  const folder = join(output, name);
  const [ours, theirs] = [join(folder, 'ours.eps'), join(folder, 'theirs.eps')];
  fs.mkdirSync(folder, { recursive: true });
  storeFile(ours, entry);
  const { crates } = JSON.parse(
    run(process.execPath, [command, 'schema', ours, '--lang=rust', '--json']),
  );
  for (const crate of crates.toReversed()) {
    const source = join(folder, `${crate.name || 'any'}.rs`);
    fs.writeFileSync(source, crate.source);
    // Some cases are enums that a later compiler may refuse. Any other warning is ours to fix.
    const lints = ['--deny=warnings', '--allow=future-incompatible'];
    compile(folder, library, source, crate.dependencies, ['--crate-type=lib', ...lints]);
  }
  const first = `schema=${join(folder, `lib${crates[0].name || 'any'}.rlib`)}`;
  const checks = join(here, 'checks', `${name}.rs`);
  const flags = fs.existsSync(checks) ? ['--cfg', 'checks'] : [];
  compile(folder, library, join(here, 'main.rs'), [first], flags, { CHECKS: checks });
  run(join(folder, 'main'), [ours, theirs]);
  assert.deepEqual(eps.typeOf(ours).loadFull(theirs), entry.value);
}

fs.rmSync(output, { recursive: true, force: true });
const library = epserdeLibrary();
let failed = 0;
for (const [name, entry] of Object.entries(files)) {
  try {
    check(name, entry, library);
  } catch (error) {
    failed++;
    console.log(`FAIL ${name}\n${error.message.replaceAll(/^/gm, '    ')}`);
  }
}
console.log(`${Object.keys(files).length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
