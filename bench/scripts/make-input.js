import fs from 'node:fs';
import { pathToFileURL } from 'node:url';

const [maker, name, size, file] = process.argv.slice(2);
const { [name]: write } = await import(pathToFileURL(maker));
if (!write) throw new Error(`${maker} has no ${name}`);
await write(file, Number(size));
// Dirty pages would be written back during a trial, and cannot be evicted.
fs.fsyncSync(fs.openSync(file, 'r+'));
