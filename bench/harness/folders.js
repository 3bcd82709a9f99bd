import path from 'node:path';
import { root } from '../../scripts/run.js';

export const inRepository = (...names) => path.join(root, ...names);
export const inBench = (...names) => path.join(root, 'bench', ...names);
