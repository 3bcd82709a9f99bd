// `node scripts/setup.js --tests` installs and compiles it.
export { default } from 'mmap-io';
