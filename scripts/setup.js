// Takes a fresh clone to a working library, redoing only what is stale.
// With --tests, also prepares what only the tests need. With --no-addon, compiles no C++.
import fs from 'node:fs';
import path from 'node:path';
import { compileMmapIo, installDependencies } from './dependencies.js';
import { root, run } from './run.js';
import { filesUnder, whenStale } from './stale.js';

function compileTypeScript() {
  const dist = path.join(root, 'dist');
  const settings = ['tsconfig.json', 'package-lock.json', 'scripts/bundle.js'].map((name) =>
    path.join(root, name),
  );
  const inputs = [...settings, ...filesUnder(path.join(root, 'lib'))];
  whenStale({ stamp: path.join(dist, '.stamp'), inputs }, () => {
    // tsc would leave the outputs of deleted sources behind.
    fs.rmSync(dist, { recursive: true, force: true });
    run(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd: root });
    run(process.execPath, ['scripts/bundle.js'], { cwd: root });
    fs.chmodSync(path.join(dist, 'cli/main.js'), 0o755);
  });
}

installDependencies(root);
compileTypeScript();
if (!process.argv.includes('--no-addon')) await import('./build-addon.js');

if (process.argv.includes('--tests')) {
  const folder = path.join(root, 'test/mmap-io');
  installDependencies(folder);
  compileMmapIo(folder);
  installDependencies(path.join(root, 'test/package/typescript'));
  installDependencies(path.join(root, 'test/any/libraries'));
}
