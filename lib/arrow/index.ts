export { fromArrow } from './from/table.js';
export { toArrow } from './to-arrow.js';
