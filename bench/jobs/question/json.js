const { readFileSync } = process.getBuiltinModule('node:fs');

const [file, path] = process.argv.slice(2);
const data = JSON.parse(readFileSync(file, 'utf8'));
const feature = path.split('.').reduce((node, key) => node[key], data);
console.log(JSON.stringify(feature['__compat'].support));
