import { createRequire } from 'node:module';
import { LIMIT, serve } from './serve.js';

const [file, queries, addon] = process.argv.slice(2);
const Database = createRequire(import.meta.url)(addon);
// Its fastest reads: from a mapping, with no lock to take for each query.
const database = new Database(file, { readonly: true });
database.pragma('mmap_size = 2000000000');
database.exec('begin');
const prepare = (sql) => database.prepare(`select * from cities where ${sql}`).raw();
const byId = prepare('id = ?');
const byPrefix = prepare(`name >= ? and name < ? order by name, id limit ${LIMIT}`);

// JavaScript makes an object from an array faster than the addon makes one.
const toCity = ([id, name, lat, lng, country, admin1, admin2]) => ({
  id,
  name,
  lat,
  lng,
  country,
  admin1,
  admin2,
});

serve(queries, {
  byId: (id) => toCity(byId.get(id)),
  byPrefix: (prefix) => byPrefix.all(prefix, `${prefix}\u{10ffff}`).map(toCity),
});
