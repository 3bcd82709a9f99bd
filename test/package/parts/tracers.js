// Tools that copy only the files which they can see a program use. The job then runs on the copy.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { expectedOn, nodeOf } from '../node-versions.js';
import {
  ON_V8,
  WITH_NO_ADDON,
  checkJob,
  exec,
  installed,
  newFolder,
  projectWithTarball,
} from '../support.js';

/** The job cannot reach every part that is loaded at first use, so this looks for the others. */
function assertHasEveryPart(copy) {
  const bundle = path.join(copy, 'node_modules/epserde/dist/bundle');
  const parts = fs
    .readdirSync(bundle)
    .map((name) => fs.readFileSync(path.join(bundle, name), 'latin1'))
    .flatMap((code) => code.match(/(?<=['"]\.\/)[\w.-]+\.cjs/g) ?? []);
  assert.ok(parts.includes('node-files-store.cjs'));
  assert.deepEqual(
    parts.filter((name) => !fs.existsSync(path.join(bundle, name))),
    [],
  );
}

function checkTrace(node, entry) {
  const project = projectWithTarball();
  const trace = `require(process.argv[1]).nodeFileTrace([process.argv[2]])
    .then(({ fileList }) => console.log(JSON.stringify([...fileList])))`;
  const tracer = installed('tracers', '@vercel/nft');
  const copy = newFolder();
  for (const file of JSON.parse(exec(project, [node, '--eval', trace, tracer, entry]).stdout))
    fs.cpSync(path.join(project, file), path.join(copy, file));
  checkJob(copy, [node, entry], expectedOn(node));
  assertHasEveryPart(copy);
}

export const nft = Object.fromEntries(
  [20, 26].flatMap((major) =>
    ['import.mjs', 'require.cjs'].map((entry) => [
      `${entry}, Node ${major}`,
      () => checkTrace(nodeOf(major), entry),
    ]),
  ),
);

/** Builds an app, and gives its standalone output once the project itself is gone. */
function standalone(bundler, settings) {
  const project = projectWithTarball();
  const app = path.join(import.meta.dirname, '../next-app');
  fs.cpSync(path.join(app, 'app'), path.join(project, 'app'), { recursive: true });
  // Next follows no link out of the project.
  exec(project, ['cp', '--archive', installed('tracers', ''), '.']);
  const config = JSON.stringify({ output: 'standalone', ...settings });
  fs.writeFileSync(path.join(project, 'next.config.mjs'), `export default ${config};`);
  exec(project, [process.execPath, 'node_modules/next/dist/bin/next', 'build', `--${bundler}`]);
  const copy = newFolder();
  fs.renameSync(path.join(project, '.next/standalone'), copy);
  fs.rmSync(project, { recursive: true });
  fs.cpSync(path.join(app, 'request.mjs'), path.join(copy, 'request.mjs'));
  return copy;
}

const REQUEST = [process.execPath, 'request.mjs'];

function checkExternal(bundler) {
  const copy = standalone(bundler, { serverExternalPackages: ['epserde'] });
  checkJob(copy, REQUEST, ON_V8);
  assertHasEveryPart(copy);
}

export const next = {
  'Turbopack, external': () => checkExternal('turbopack'),
  'webpack, external': () => checkExternal('webpack'),
  'bundled, as it is by default: copies files, and the warning names the setting'() {
    const warning = checkJob(standalone('turbopack', {}), REQUEST, WITH_NO_ADDON);
    assert.match(warning, /serverExternalPackages/);
  },
};
