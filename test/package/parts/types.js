// Strict projects that check the package's declarations too, and ask for no library of their own.
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../../../scripts/run.js';
import { exec, installed, projectWithTarball } from '../support.js';

export const COMPILERS = {
  'TypeScript 5.4': () => installed('typescript', 'typescript-oldest/bin/tsc'),
  'TypeScript 5.9': () => installed('typescript', 'typescript/bin/tsc'),
  'TypeScript 7': () => path.join(root, 'node_modules/typescript/bin/tsc'),
};

const RESOLUTIONS = { nodenext: 'nodenext', node16: 'node16', bundler: 'preserve' };

function compile(tsc, moduleResolution) {
  const project = projectWithTarball();
  const inProject = (file) => path.join(project, file);
  fs.writeFileSync(inProject('package.json'), '{ "type": "module" }');
  fs.symlinkSync(path.join(root, 'node_modules/@types'), inProject('node_modules/@types'));
  fs.cpSync(path.join(root, 'test/types/inference'), project, { recursive: true });
  const { compilerOptions } = JSON.parse(fs.readFileSync(inProject('tsconfig.json'), 'utf8'));
  Object.assign(compilerOptions, { moduleResolution, module: RESOLUTIONS[moduleResolution] });
  // This resolution may be a browser's, so the package does not bring in the types of Node.
  if (moduleResolution === 'bundler') compilerOptions.types = ['node'];
  fs.writeFileSync(inProject('tsconfig.json'), JSON.stringify({ compilerOptions }));
  exec(project, [process.execPath, tsc]);
}

export const types = Object.fromEntries(
  Object.entries(COMPILERS).flatMap(([version, tsc]) =>
    Object.keys(RESOLUTIONS).map((resolution) => [
      `${version}, ${resolution}`,
      () => compile(tsc(), resolution),
    ]),
  ),
);
