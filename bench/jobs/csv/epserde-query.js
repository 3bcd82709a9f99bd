import * as eps from '../../../dist/bundle/index.js';
import { addBatch, print } from './question.js';

const flights = eps.mmap(process.argv[2]).uncase();
const totals = new Map();
for (const { length, columns } of flights.select('delay', 'distance', 'origin').batches()) {
  const { codes, values: origins } = columns.origin;
  const [delays, distances] = [columns.delay.values, columns.distance.values];
  addBatch(totals, { length, delays, distances, codes, origins });
}
print(totals);
