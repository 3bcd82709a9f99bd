// `npm run conformance:schema`: compiles what `epserde schema --lang rust` prints on the published
// crate, and has Rust load each file through it, check values, and store what it loaded. An argument is
// a pattern for the names of the files.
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

/** Rust's header is longer by the source's type parameters, and padding depends on where a body begins. */
function assertSameBody(theirs, { type, value }) {
  const written = fs.readFileSync(theirs);
  const start = eps.readHeader(written).byteLength;
  const shifted = (count) =>
    eps
      .struct('a::Shifted', [eps.array(eps.u8, count), type])
      .serialize([new Uint8Array(count), value]);
  const { byteLength } = eps.readHeader(shifted(0));
  const count = (start - byteLength) & 63;
  assert.ok(written.subarray(start).equals(shifted(count).subarray(byteLength + count)));
}

/** By the name of a file that has been checked. */
const cratesOf = {};

function check(name, entry, library) {
  const folder = join(output, name);
  const [ours, theirs] = [join(folder, 'ours.eps'), join(folder, 'theirs.eps')];
  fs.mkdirSync(folder, { recursive: true });
  storeFile(ours, entry);
  const { crates } = JSON.parse(
    run(process.execPath, [command, 'schema', ours, '--lang=rust', '--json']),
  );
  cratesOf[name] = crates;
  for (const crate of crates.toReversed()) {
    const source = join(folder, `${crate.name || 'any'}.rs`);
    fs.writeFileSync(source, crate.source);
    // Some cases are enums that a later compiler may refuse. Any other warning is ours to fix.
    const lints = ['--deny=warnings', '--allow=future-incompatible'];
    const externs = crate.dependencies.map(
      (other) => `${other}=${join(folder, `lib${other}.rlib`)}`,
    );
    compile(folder, library, source, externs, ['--crate-type=lib', ...lints]);
  }
  const first = `schema=${join(folder, `lib${crates[0].name || 'any'}.rlib`)}`;
  const assertions = join(here, 'checks', `${name}.rs`);
  const flags = fs.existsSync(assertions) ? ['--cfg', 'checks'] : [];
  compile(folder, library, join(here, 'main.rs'), [first], flags, {
    CHECKS: assertions,
    OUTPUT: output,
  });
  run(join(folder, 'main'), [ours, theirs]);
  assert.deepEqual(eps.typeOf(ours).loadFull(theirs), entry.value);
  if (entry.isExact) assertSameBody(theirs, entry);
}

/** Has Cargo build a program from the manifests that were printed. */
function checkProgram() {
  const folder = join(output, 'program');
  const write = (path, text) => {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  };
  const writeCrate = (name, { manifest, source }) => {
    write(`${name}/Cargo.toml`, manifest);
    write(`${name}/src/lib.rs`, source);
  };
  for (const crate of cratesOf.crates) writeCrate(crate.name, crate);
  const dependencies = ['anyhow = "1"', 'epserde = "0.13"', 'geo = { path = "geo" }'];
  for (const name of ['inferred', 'irregular']) {
    const [{ manifest, source }] = cratesOf[name];
    const renamed = `${manifest.replace('"eps"', `"${name}-types"`)}\n[lib]\nname = "eps"\n`;
    writeCrate(name, { manifest: renamed, source });
    dependencies.push(`${name} = { package = "${name}-types", path = "${name}" }`);
  }
  // With the dependencies, the lock file and the profile of the main run, Cargo builds no dependency again.
  const [profile] = /^\[profile[^]*/m.exec(
    fs.readFileSync(join(here, '../rust/Cargo.toml'), 'utf8'),
  );
  const head = [
    '[workspace]',
    '[package]',
    'name = "program"',
    'edition = "2024"',
    '[dependencies]',
  ];
  write('Cargo.toml', [...head, ...dependencies, profile].join('\n'));
  write('Cargo.lock', fs.readFileSync(join(here, '../rust/Cargo.lock')));
  write('src/main.rs', fs.readFileSync(join(here, 'program.rs')));
  run('cargo', ['run', '--offline', '--target-dir', targetDirectory], { cwd: folder });
}

fs.rmSync(output, { recursive: true, force: true });
const library = epserdeLibrary();
let failed = 0;
const checks = [
  ...Object.entries(files).map(([name, entry]) => [name, () => check(name, entry, library)]),
  ['program', checkProgram],
].filter(([name]) => new RegExp(process.argv[2]).test(name));
for (const [name, work] of checks) {
  try {
    work();
  } catch (error) {
    failed++;
    console.log(`FAIL ${name}\n${error.message.replaceAll(/^/gm, '    ')}`);
  }
}
console.log(`${checks.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
