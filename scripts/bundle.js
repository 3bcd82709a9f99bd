// Joins the compiled modules into a few files. Node takes about a millisecond for each module that
// it loads, which would cost a new process more than everything else that it does to open a file.
// The bundler must leave `const` as it is: V8 inlines hot code only through constants.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { root } from './run.js';

const dist = path.join(root, 'dist');
const BUILT_IN = '\0built-in:';

// Importing a built-in module runs all its lazy getters, and those of node:fs load the streams.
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

// At this depth, paths from import.meta.url lead where they do from the separate modules.
const dir = path.join(dist, 'bundle');
await build({
  cwd: dist,
  input: { index: './index.js', sux: './sux/index.js', fingerprint: './fingerprint/index.js' },
  platform: 'neutral',
  plugins: [builtInsOnDemand],
  output: {
    dir,
    format: 'esm',
    comments: false,
    chunkFileNames: 'shared.js',
    codeSplitting: { groups: [{ name: 'shared', minShareCount: 2 }] },
  },
});
const licence = path.join(root, 'node_modules/@noble/hashes/LICENSE');
fs.copyFileSync(licence, path.join(dir, 'LICENSE.noble-hashes'));
