import { openCities } from './open-lmdb.js';
import { LIMIT, serve } from './serve.js';

const [file, queries] = process.argv.slice(2);
const { byId, byName } = openCities(file, { readOnly: true });
serve(queries, {
  byId: (id) => byId.get(id),
  byPrefix: (start) =>
    byName.getRange({ start, end: `${start}\u{10ffff}`, limit: LIMIT }).map(({ value }) => value),
});
