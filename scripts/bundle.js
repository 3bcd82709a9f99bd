// Joins the compiled modules into the few CommonJS files that Node loads, in dist/bundle/. Node takes
// about a millisecond for each module, and as long again for each 50 kB that it parses. So the core is
// one file, and the modules in DEFERRED, with all that only they need, are loaded at their first call.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { root } from './run.js';

const ENTRY_POINTS = {
  index: 'index.js',
  sux: 'sux/index.js',
  fingerprint: 'fingerprint/index.js',
  remote: 'remote/index.js',
};

const dist = path.join(root, 'dist');
const inDist = (file) => path.join(dist, file);

/** Each exports only functions. */
const DEFERRED = [
  'api/defaults-and-aliases.js',
  'codec/read/generate-ascii.js',
  'codec/read/generate-reader.js',
  'codec/read/read-seq.js',
  'codec/walk/build-index.js',
  'codec/walk/locate.js',
  'codec/write/short-values.js',
  'extensions/any/evolve.js',
  'extensions/any/length.js',
  'extensions/any/verify.js',
  'extensions/any/write.js',
  'extensions/dynamic/check.js',
  'extensions/lazy-collection.js',
  'extensions/map/check-slots.js',
  'extensions/map/evolve.js',
  'extensions/map/get-many.js',
  'extensions/map/write-map.js',
  'extensions/table/evolve/batches.js',
  'extensions/table/evolve/plan.js',
  'extensions/table/row-batches.js',
  'extensions/table/verify.js',
  'extensions/table/write/write-table.js',
  'format/evolve/index.js',
  'format/explain/lookalikes.js',
  'format/explain/mismatch.js',
  'format/trailer/broken-trailer.js',
  'format/v1/index.js',
  'infer/infer.js',
  'io/read-stream.js',
  'io/serialize.js',
  'memory/calls.js',
  'node/addon/memory-limits.js',
  'node/files/load-async.js',
  'node/files/load.js',
  'node/files/read-next.js',
  'node/files/store.js',
  'node/heap.js',
  'node/inspect.js',
  'node/other-formats.js',
  'node/slips.js',
  'schemaless/store.js',
  'schemaless/table-of.js',
  'schemaless/to-full.js',
  'schemaless/type-of.js',
  'schemaless/verify.js',
  'sux/functions/build.js',
  'sux/functions/xxh3-128.js',
  'sux/nested-names.js',
  'sux/recognize.js',
  'types/parse-name.js',
  'types/rust-names.js',
  ...fs
    .readdirSync(inDist('extensions'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => `extensions/${name}/index.js`),
];

/**
 * The bundler would give each set of shared modules a file of its own. Those that the first opens need
 * are joined instead: each of these takes the modules that it imports and no earlier one has taken.
 */
const JOINED = {
  core: [
    'index.js',
    'codec/shape/shape.js',
    'support/code-point-order.js',
    'support/bounded-cache.js',
    'support/growing-bytes.js',
    'support/marks.js',
    'support/steps.js',
  ],
  'codec-read-read-seq': ['codec/read/read-seq.js'],
  'schemaless-type-of': ['schemaless/type-of.js'],
  collections: [
    'extensions/asked-when-due.js',
    'extensions/halves.js',
    'extensions/kinds.js',
    'extensions/lazy-object.js',
    'extensions/map/key-bytes.js',
  ],
  'extensions-any': ['extensions/any/index.js'],
  'extensions-table': ['extensions/table/index.js'],
};

const chunkName = (file) => file.replace(/(\/index)?\.js$/, '').replaceAll('/', '-');
const exportsOf = (file) => import(pathToFileURL(inDist(file)));

const STAND_IN = '\0stand-in:';

/** Gives whoever imports a deferred module functions of the same names, which load it when called. */
const deferral = {
  name: 'deferral',
  resolveId(id, importer) {
    if (importer === undefined || !/^[.#]/.test(id)) return null;
    const target = id.startsWith('#')
      ? fileURLToPath(import.meta.resolve(id))
      : path.join(importer, '..', id);
    const file = DEFERRED.find((each) => inDist(each) === target);
    return file === undefined ? null : STAND_IN + file;
  },
  async load(id) {
    if (!id.startsWith(STAND_IN)) return null;
    const file = id.slice(STAND_IN.length);
    const functions = Object.entries(await exportsOf(file)).map(([name, value]) => {
      if (typeof value !== 'function' || String(value).startsWith('class'))
        throw new Error(`${file} is deferred, so ${name} must be a function`);
      return `export const ${name} = (...args) => load().${name}(...args);`;
    });
    const load = `let loaded; const load = () => (loaded ??= REQUIRE('./${chunkName(file)}.cjs'));`;
    return [load, ...functions].join('\n');
  },
};

const BUILT_IN = '\0built-in:';

// A user's bundler may put these files into an ES module, which cannot require. Only the members in
// use are read, since some are getters that load more.
const builtInsOnDemand = {
  name: 'built-ins on demand',
  resolveId: (id) => (id.startsWith('node:') ? BUILT_IN + id : null),
  load(id) {
    if (!id.startsWith(BUILT_IN)) return null;
    const name = id.slice(BUILT_IN.length);
    const members = Object.keys(process.getBuiltinModule(name)).map(
      (member) => `export const ${member} = /* @__PURE__ */ memberOf('${member}');`,
    );
    const head = `const builtIn = process.getBuiltinModule('${name}');
      const memberOf = (member) => builtIn[member];
      export default builtIn;`;
    return [head, ...members].join('\n');
  },
};

const LINKAGE = /^(import|export) (?:\{(.*)\})?(?: ?(?:from )?"(\.\/[\w.-]+)")?;$/gm;

/** The bundler's own CommonJS reaches other files through getters, and V8 inlines only constants. */
function linkage(_, keyword, list, file) {
  if (list === undefined) return '';
  const pairs = list.split(',').map((name) => name.trim().split(' as '));
  if (keyword === 'import')
    return `const { ${pairs.map((pair) => pair.join(': '))} } = require('${file}');`;
  const members = pairs.map(([name, alias]) =>
    file ? `${alias ?? name}: require('${file}').${name}` : alias ? `${alias}: ${name}` : name,
  );
  return file
    ? `Object.assign(exports, { ${members} });`
    : `module.exports = Object.assign({ ${members} }, exports);`;
}

function asCommonJs(code) {
  const script = code.replace(LINKAGE, linkage).replaceAll('REQUIRE(', 'require(');
  // V8 keeps ASCII source in half the memory, and Node has no need to decode it.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'use strict';\n${script.replaceAll(/[\u0080-\uffff]/g, escaped)}`;
}

/** To import a CommonJS file, Node first starts a parser of its own, which takes several milliseconds. */
function moduleOver(name, file, names) {
  // A test runner's sandbox replaces the imported `createRequire`, and so keeps the code in its realm.
  // A file tracer follows its result only through a variable.
  return `import { createRequire } from 'node:module';
let library;
if (import.meta.url?.includes('/dist/bundle/${name}.js')) {
  const load = createRequire(import.meta.url);
  library = load('./${file}');
} else {
  // A bundler has moved this code.
  library = require('./${file}');
}
const { ${names.map((key) => `${key}: $${key}`).join(', ')} } = library;
export { ${names.map((key) => `$${key} as ${key}`).join(', ')} };\n`;
}

/** File tracers, such as Next's, deploy only the paths that they can work out without running the code. */
const FOR_TRACERS = `// Never called: it shows file tracers where the addon is.
function prebuildsForTracers() { return require('node:path').join(__dirname, '../../prebuilds'); }
`;

/** An object with no prototype is a hash table. V8 would otherwise make a class for each of the hundreds of exports. */
const asCore = (script) =>
  script.replace(/Object\.assign\(\{ (.*) \}, exports\);$/m, '{ __proto__: null, $1 };') +
  FOR_TRACERS;

/** `epserde/arrow` loads apache-arrow in the module format of its caller, and hands it on. */
function arrowEntryPoint() {
  const toArrow = '(table) => library.arrowTableOf(arrow, table)';
  return {
    'arrow.js': `${moduleOver('arrow', 'arrow-peer.cjs', ['fromArrow'])}let arrow;
try {
  arrow = await import('apache-arrow');
} catch (error) {
  library.explainFailedLoad(error);
}
export const toArrow = ${toArrow};\n`,
    'arrow.cjs': `const library = require('./arrow-peer.cjs');
let arrow;
try {
  arrow = require('apache-arrow');
} catch (error) {
  library.explainFailedLoad(error);
}
module.exports = { fromArrow: library.fromArrow, toArrow: ${toArrow} };\n`,
  };
}

const files = {
  core: ENTRY_POINTS.index,
  sux: ENTRY_POINTS.sux,
  fingerprint: ENTRY_POINTS.fingerprint,
  remote: ENTRY_POINTS.remote,
  'arrow-peer': 'arrow/peer.js',
  ...Object.fromEntries(DEFERRED.map((file) => [chunkName(file), file])),
};
const { output } = await build({
  cwd: dist,
  input: Object.fromEntries(Object.entries(files).map(([name, file]) => [name, inDist(file)])),
  platform: 'neutral',
  resolve: { conditionNames: ['node', 'import'] },
  plugins: [deferral, builtInsOnDemand],
  transform: {
    define: { 'import.meta.filename': "typeof __filename === 'string' ? __filename : ''" },
  },
  write: false,
  preserveEntrySignatures: 'allow-extension',
  output: {
    format: 'esm',
    comments: false,
    minifyInternalExports: false,
    entryFileNames: '[name].cjs',
    chunkFileNames: 'shared-[name].cjs',
    codeSplitting: {
      groups: Object.entries(JOINED).map(([name, roots]) => ({
        name,
        test: (id) => roots.some((file) => id === inDist(file)),
      })),
    },
  },
});

fs.rmSync(inDist('bundle'), { recursive: true, force: true });
fs.mkdirSync(inDist('bundle'));
const write = (name, text) => fs.writeFileSync(inDist(`bundle/${name}`), text);
for (const { fileName, code } of output)
  write(fileName, fileName === 'core.cjs' ? asCore(asCommonJs(code)) : asCommonJs(code));
for (const [name, file] of Object.entries(ENTRY_POINTS)) {
  const names = Object.keys(await exportsOf(file));
  write(`${name}.js`, moduleOver(name, name === 'index' ? 'core.cjs' : `${name}.cjs`, names));
  // The core also exports what the other files need of it.
  const members = names.map((key) => `${key}: core.${key}`);
  if (name === 'index')
    write('index.cjs', `const core = require('./core.cjs');\nmodule.exports = { ${members} };\n`);
}
for (const [name, text] of Object.entries(arrowEntryPoint())) write(name, text);
for (const [name, file] of Object.entries({ ...ENTRY_POINTS, arrow: 'arrow/index.js' })) {
  // TypeScript 6 and later load Node's types only on request.
  const nodeTypes = '/// <reference types="node" />';
  const sameTypes = `export * from '../${file}';\n`;
  const excuse = '// @ts-ignore The module setting node16 objects, but only types come from there.';
  write(`${name}.d.ts`, `${nodeTypes}\n${sameTypes}`);
  write(`${name}.d.cts`, `${nodeTypes}\n${excuse}\n${sameTypes}`);
}
write(
  'LICENSE.noble-hashes',
  fs.readFileSync(path.join(root, 'node_modules/@noble/hashes/LICENSE')),
);
