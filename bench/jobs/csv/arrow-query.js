import fs from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { addBatch, print } from './question.js';

const flights = tableFromIPC(fs.readFileSync(process.argv[2]));
const origins = flights.getChild('origin').data[0].dictionary.toArray();
const totals = new Map();
for (const batch of flights.batches) {
  const [delays, distances, codes] = ['delay', 'distance', 'origin'].map(
    (name) => batch.getChild(name).data[0].values,
  );
  addBatch(totals, { length: batch.numRows, delays, distances, codes, origins });
}
print(totals);
