import fs from 'node:fs';
import { createRequire } from 'node:module';
import { DIMENSIONS, searchArray } from './search.js';

const [file, start, count, addon] = process.argv.slice(2);
const mmap = createRequire(import.meta.url)(addon);
const fd = fs.openSync(file, 'r');
const { buffer } = mmap.map(fs.fstatSync(fd).size, mmap.PROT_READ, mmap.MAP_SHARED, fd);
searchArray(new Float32Array(buffer, Number(start), count * DIMENSIONS));
