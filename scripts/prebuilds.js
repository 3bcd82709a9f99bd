import fs from 'node:fs';
import path from 'node:path';
import { targetName } from '../dist/node/addon/target.js';

/** The folder in which the package at `home` looks for the binaries of this platform. */
export function prebuildsOf(home) {
  return path.join(home, 'prebuilds', targetName());
}

/** Copies the binaries that were compiled in the package at `home` to where it looks for them. */
export function placeBinaries(home, folder = prebuildsOf(home)) {
  const compiled = path.join(home, 'build/Release');
  const names = fs.existsSync(compiled) ? fs.readdirSync(compiled) : [];
  fs.mkdirSync(folder, { recursive: true });
  for (const name of names.filter((file) => file.endsWith('.node'))) {
    // A running process may have the old file mapped, and pnpm shares it among projects.
    const temporary = path.join(folder, `${name}.${process.pid}`);
    fs.copyFileSync(path.join(compiled, name), temporary);
    fs.renameSync(temporary, path.join(folder, name));
  }
}
