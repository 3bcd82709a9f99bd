// Joins the compiled modules into a few files. Node takes about a millisecond for each module that
// it loads, which would cost a new process more than everything else that it does to open a file.
import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { root } from './run.js';

const dist = path.join(root, 'dist');

const ENTRIES = { index: 'index.js', sux: 'sux/index.js', fingerprint: 'fingerprint/index.js' };

// Importing a built-in module runs all its lazy getters, and those of node:fs load the streams.
const builtInsOnDemand = {
  name: 'built-ins on demand',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path: name }) => ({
      path: name,
      namespace: 'built-in',
    }));
    build.onLoad({ filter: /^/, namespace: 'built-in' }, ({ path: name }) => {
      const members = Object.keys(process.getBuiltinModule(name)).map(
        (member) => `export const ${member} = /* @__PURE__ */ memberOf('${member}');`,
      );
      const head = `const builtIn = process.getBuiltinModule('${name}');
        const memberOf = (member) => builtIn[member];
        export default builtIn;`;
      return { contents: [head, ...members].join('\n') };
    });
  },
};

// Modules are grouped by the entry points that reach them. If all reach the main one, it stays whole.
const oneSharedChunk = {
  name: 'one shared chunk',
  setup(build) {
    const main = JSON.stringify(path.join(dist, ENTRIES.index));
    const filter = /dist[\\/]((sux|fingerprint)[\\/]index|cli[\\/].*)\.js$/;
    build.onLoad({ filter }, ({ path: file }) => ({
      contents: `${fs.readFileSync(file, 'utf8')}\nimport ${main};`,
    }));
  },
};

// At this depth, paths from import.meta.url lead where they do from the separate modules.
const outdir = path.join(dist, 'bundle');
await esbuild.build({
  absWorkingDir: dist,
  entryPoints: ENTRIES,
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  plugins: [builtInsOnDemand, oneSharedChunk],
  logLevel: 'warning',
});
const licence = path.join(root, 'node_modules/@noble/hashes/LICENSE');
fs.copyFileSync(licence, path.join(outdir, 'LICENSE.noble-hashes'));
