// Files in Node, Bun and Deno. The core imports this as `#files`, and web/files.ts is the same for
// the runtimes that have none.

export { anonymousMemory } from '../mapping/mapped-source.js';
export { loadFullAsync, loadMemAsync } from './load-async.js';
export { loadCase } from './load-case.js';
export { loadFull, openSource, readDescriptor } from './load.js';
export { withPath } from './path.js';
export { readNext } from './read-next.js';
export { store, storeAsync } from './store.js';
