// MDN's browser-compat-data, as a list of whole copies.
import fs from 'node:fs';
import { readRealData } from '../../harness/real-data.js';
import { eps } from '../../library.js';
import { requireAddon } from '../../peers/addons.js';

const copiesOf = (count) => Array.from({ length: count }, () => readRealData('compat'));

/** Each feature's path and data, and the same for the few other parts of the data set. */
function* entriesOf(node, path) {
  for (const [key, value] of Object.entries(node)) {
    if (key === '__compat') yield [path, value];
    else if (key === '__meta' || key === 'browsers') yield [`${path}.${key}`, value];
    else yield* entriesOf(value, `${path}.${key}`);
  }
}

export const epsFeatures = (file, count) => eps.any.store(file, copiesOf(count));
export const jsonFeatures = (file, count) =>
  fs.writeFileSync(file, JSON.stringify(copiesOf(count)));

export function sqliteFeatures(file, count) {
  const database = requireAddon('better-sqlite3')(file);
  database.exec('create table features (path text primary key, json text)');
  const insert = database.prepare('insert into features values (?, ?)');
  database.transaction(() => {
    for (const [i, copy] of copiesOf(count).entries())
      for (const [path, value] of entriesOf(copy, String(i)))
        insert.run(path, JSON.stringify(value));
  })();
  database.close();
}
