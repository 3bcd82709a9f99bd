// This folder is a package of its own, so it cannot import the library by name.
export * as eps from '../dist/bundle/index.js';
export * as sux from '../dist/bundle/sux.js';
