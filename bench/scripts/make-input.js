import fs from 'node:fs';
import * as inputs from '../data/inputs.js';

const [name, size, file] = process.argv.slice(2);
const { [name]: write } = inputs;
await write(file, Number(size));
// Dirty pages would be written back during a trial, and cannot be evicted.
fs.fsyncSync(fs.openSync(file, 'r+'));
