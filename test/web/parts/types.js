// Strict projects that check the package's declarations too, and have no types of Node to find.
import fs from 'node:fs';
import path from 'node:path';
import { COMPILERS } from '../../package/parts/types.js';
import { exec } from '../../package/support.js';
import { project } from '../support.js';

function compile(tsc, library) {
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2022', library],
    module: 'esnext',
    moduleResolution: 'bundler',
    types: [],
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    noEmit: true,
  };
  const config = JSON.stringify({ compilerOptions, files: ['typed.ts'] });
  fs.writeFileSync(path.join(project, 'tsconfig.json'), config);
  exec(project, [process.execPath, tsc]);
}

export const types = Object.fromEntries(
  Object.entries(COMPILERS).flatMap(([version, tsc]) =>
    ['dom', 'webworker'].map((library) => [
      `${version}, ${library}`,
      () => compile(tsc(), library),
    ]),
  ),
);
