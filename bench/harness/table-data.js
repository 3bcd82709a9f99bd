// The rows of the tables' benchmarks: the record shapes, and two real data sets.
import fs from 'node:fs';
import { asParsed } from '../data/made-up.js';
import { inBench } from './folders.js';
import { readRealData } from './real-data.js';
import { shapes } from './record-shapes.js';

/** Each row has objects and strings of its own, as after a parse. */
const repeated = (rows, count) =>
  asParsed(Array.from({ length: count }, (_, i) => rows[i % rows.length]));

const FLIGHTS_FILE = inBench('node_modules/vega-datasets/data/flights-20k.json');

export const tableData = {
  cities: {
    ...shapes.cities,
    size: 171_075,
    make: (count) => repeated(readRealData('cities'), count),
  },
  flights: {
    title: "the five fields of vega-datasets' 20,000 flights, repeated",
    schema: {
      date: 'string',
      delay: 'i32',
      distance: 'u32',
      origin: 'string',
      destination: 'string',
    },
    size: 1_000_000,
    make: (count) => repeated(JSON.parse(fs.readFileSync(FLIGHTS_FILE, 'utf8')), count),
  },
  ...Object.fromEntries(
    ['numeric', 'short', 'text', 'nested'].map((name) => [
      name,
      { ...shapes[name], size: 100_000 / shapes[name].weight },
    ]),
  ),
};
