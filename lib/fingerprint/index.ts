// Two more structural hashes of a type, equal to those of the Rust crates.

export { annotate, type Annotations } from './annotate.js';
export { reflectHash } from './reflect-hash.js';
export { rust, type UnstorableType } from './rust.js';
export { typeHash64 } from './type-hash-64.js';
