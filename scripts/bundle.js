// Joins the compiled modules into one script, and writes the entry points that lead to it. Node takes
// about a millisecond for each module that it loads, which would cost a new process more than all else.
// The bundler must leave `const` as it is: V8 inlines hot code only through constants.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { root } from './run.js';

const dist = path.join(root, 'dist');
const ENTRY_POINTS = {
  index: 'index.js',
  sux: 'sux/index.js',
  fingerprint: 'fingerprint/index.js',
};
const ALL = '\0all';
const BUILT_IN = '\0built-in:';

const allEntryPoints = {
  name: 'all entry points',
  resolveId: (id) => (id === ALL ? id : null),
  load(id) {
    if (id !== ALL) return null;
    const exportAs = ([name, file]) =>
      `export * as ${name} from ${JSON.stringify(path.join(dist, file))};`;
    return Object.entries(ENTRY_POINTS).map(exportAs).join('\n');
  },
};

// A script cannot import. Only the members in use are read, since some are getters that load more.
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

/** V8 keeps ASCII source in half the memory, and Node has no need to decode it. */
function asAscii(code) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replaceAll(/[\u0080-\uffff]/g, escaped);
}

const { output } = await build({
  cwd: dist,
  input: ALL,
  platform: 'neutral',
  resolve: { conditionNames: ['node', 'import'] },
  plugins: [allEntryPoints, builtInsOnDemand],
  transform: { define: { 'import.meta.filename': 'ownFilename' } },
  write: false,
  output: { format: 'cjs', comments: false },
});
const write = (name, text) => fs.writeFileSync(path.join(dist, 'bundle', name), text);
// A user's bundler may put this script into an ES module, which has no __filename.
const head = "'use strict'; const ownFilename = typeof __filename === 'string' ? __filename : '';";
write('library.cjs', `${head}\n${asAscii(output[0].code)}`);

for (const [name, file] of Object.entries(ENTRY_POINTS)) {
  const names = Object.keys(await import(pathToFileURL(path.join(dist, file))));
  const exportAll = `const { ${names.map((key) => `${key}: $${key}`).join(', ')} } = library.${name};
export { ${names.map((key) => `$${key} as ${key}`).join(', ')} };\n`;
  write(`${name}.js`, `import { library } from './load.js';\n${exportAll}`);
  // For tools that resolve packages themselves, such as Jest and Vitest.
  write(`${name}.mjs`, `import library from './library.cjs';\n${exportAll}`);
  write(`${name}.cjs`, `module.exports = require('./library.cjs').${name};\n`);

  // TypeScript 6 and later load Node's types only on request.
  const nodeTypes = '/// <reference types="node" />';
  const sameTypes = `export * from '../${file}';\n`;
  write(`${name}.d.ts`, `${nodeTypes}\n${sameTypes}`);
  const excuse = '// @ts-ignore The module setting node16 objects, but only types come from there.';
  write(`${name}.d.cts`, `${nodeTypes}\n${excuse}\n${sameTypes}`);
}
write(
  'LICENSE.noble-hashes',
  fs.readFileSync(path.join(root, 'node_modules/@noble/hashes/LICENSE')),
);
