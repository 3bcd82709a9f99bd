import * as eps from '../../../dist/bundle/index.js';

const [file, path] = process.argv.slice(2);
const data = eps.any.mmap(file).uncase();
const feature = path.split('.').reduce((node, key) => node[key], data);
console.log(JSON.stringify(feature['__compat'].support));
