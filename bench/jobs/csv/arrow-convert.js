import fs from 'node:fs';
import * as arrow from 'apache-arrow';
import { readColumns } from './read-columns.js';

const [csv, file] = process.argv.slice(2);

// Arrow's own builders take several times as long as these few lines.
const airports = new Map();
const codeOf = (airport) => airports.get(airport) ?? airports.set(airport, airports.size).size - 1;
function codesOf(names) {
  const codes = new Int16Array(names.length);
  for (let i = 0; i < names.length; i++) codes[i] = codeOf(names[i]);
  return codes;
}

const batches = [];
await readColumns(csv, (batch) => {
  batches.push({
    ...batch,
    origin: codesOf(batch.origin),
    destination: codesOf(batch.destination),
  });
});

const dictionary = arrow.vectorFromArray([...airports.keys()], new arrow.Utf8());
const vectorOf = (name, type) =>
  arrow.makeVector(batches.map(({ [name]: data }) => arrow.makeData({ type, data, dictionary })));
const airportType = () => new arrow.Dictionary(new arrow.Utf8(), new arrow.Int16());
const table = new arrow.Table({
  date: vectorOf('date', new arrow.TimestampMillisecond()),
  delay: vectorOf('delay', new arrow.Int16()),
  distance: vectorOf('distance', new arrow.Int16()),
  origin: vectorOf('origin', airportType()),
  destination: vectorOf('destination', airportType()),
});
fs.writeFileSync(file, arrow.tableToIPC(table, 'file'));
