import * as eps from '../../../dist/bundle/index.js';
import { LIMIT, serve } from './serve.js';

const [file, queries] = process.argv.slice(2);
const cities = eps.mmap(file).uncase();
serve(queries, {
  byId: (id) => cities.where('id', id).at(0),
  byPrefix: (prefix) => cities.where('name', { prefix }).sortedBy('name').slice(0, LIMIT).toArray(),
});
