const { createRequire } = process.getBuiltinModule('node:module');

const [file, path, addon] = process.argv.slice(2);
const Database = createRequire(import.meta.url)(addon);
const database = new Database(file, { readonly: true });
const { json } = database.prepare('select json from features where path = ?').get(path);
console.log(JSON.stringify(JSON.parse(json).support));
