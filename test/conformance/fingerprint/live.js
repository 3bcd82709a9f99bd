// Has the published crate type_hash hash each case. `hashes.json` must agree, or with --update is replaced.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { cases } from './cases.js';

const folder = fileURLToPath(new URL('.', import.meta.url));
const target = path.join(folder, 'target');
const source = path.join(target, 'cases.rs');
const committed = path.join(folder, 'hashes.json');

function block({ items, rust }) {
  const derived = items.replace(/^(?=.)/gm, '#[derive(TypeHash)] ');
  return `{ ${derived} println!("{}", <${rust} as TypeHash>::type_hash()); }`;
}

fs.mkdirSync(target, { recursive: true });
fs.writeFileSync(source, `fn main() {\n${cases.map(block).join('\n')}\n}\n`);
const printed = execFileSync('cargo', ['run', '--quiet', '--locked', '--target-dir', target], {
  cwd: folder,
  env: { ...process.env, FINGERPRINT_CASES: source },
  encoding: 'utf8',
  stdio: ['ignore', 'pipe', 'inherit'],
}).split(/\r?\n/);
const hashes = Object.fromEntries(cases.map(({ name }, i) => [name, printed[i]]));

if (process.argv.includes('--update')) {
  fs.writeFileSync(committed, `${JSON.stringify(hashes, null, 2)}\n`);
}
assert.deepEqual(JSON.parse(fs.readFileSync(committed, 'utf8')), hashes);
console.log(`hashes.json holds what type_hash gives for ${cases.length} types`);
