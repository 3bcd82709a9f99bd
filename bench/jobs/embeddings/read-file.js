import fs from 'node:fs';
import { DIMENSIONS, searchArray } from './search.js';

const [file, start, count] = process.argv.slice(2);
const { buffer } = fs.readFileSync(file);
searchArray(new Float32Array(buffer, Number(start), count * DIMENSIONS));
