// The jobs that users do, each timed from a new process to its answers. jobs/ has their programs.
import fs from 'node:fs';
import { digest } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { contestantsOf } from '../harness/contestants.js';
import { inBench, inRepository } from '../harness/folders.js';
import { noteUnless } from '../harness/notes.js';
import { needsLinux, warm } from '../harness/page-cache.js';
import { runProgram } from '../harness/programs.js';
import { eps } from '../library.js';
import { addonFolder } from '../peers/addons.js';
import { below2GiB } from '../peers/mmap-io.js';

const sizeOf = (file) => fs.statSync(file).size;

/** A job's rows: at its usual size, and at ten times that. */
function atBothSizes({ rounds = [5, 3], ...job }) {
  const row = {
    ...job,
    isJob: true,
    largestSize: 10 * job.size,
    skip: needsLinux,
    targets: [],
    prepare: (size) =>
      Object.values(job.contestants).forEach((each) => each.skip?.(size) || each.prepare(size)),
  };
  const tenfold = { name: `${job.name}-tenfold`, size: 10 * job.size, quickSize: undefined };
  return [
    { ...row, rounds: rounds[0] },
    { ...row, ...tenfold, rounds: rounds[1] },
  ];
}

/** A contestant that is one program, which is given its input and then `argumentsFor(size)`. */
function program(job, argumentsFor, processes = 1) {
  return ({ script, input, addon, skip }) => {
    const prepare = (size) => [inputFile(input, size, job), ...argumentsFor(size)];
    const run = async ({ size }) => {
      const [file, ...rest] = prepare(size);
      if (addon) rest.push(addonFolder(addon));
      warm(file);
      const args = [inBench('jobs', job, script), file, ...rest];
      const { time, peak, inAll, fromDisk, outputs } = await runProgram(args, processes);
      noteUnless(
        fromDisk < 1e8,
        'it read over 100 MB from the disk, so the system had dropped some of its file',
      );
      const memory = processes === 1 ? { peak } : { 'in all': inAll, peak: null };
      return { answer: outputs, times: { time }, bytes: { file: sizeOf(file), ...memory } };
    };
    return { skip, prepare, run };
  };
}

const question = {
  name: 'job-question',
  title: "A command prints which browsers support one feature of MDN's browser-compat-data",
  items: '× the data set',
  size: 1,
  quickSize: 1,
  rounds: [9, 5],
  contestants: contestantsOf(
    {
      epserde: { script: 'epserde.js', input: 'epsFeatures' },
      'JSON.parse': { script: 'json.js', input: 'jsonFeatures' },
      'better-sqlite3': { script: 'sqlite.js', input: 'sqliteFeatures', addon: 'better-sqlite3' },
    },
    program('question', (size) => [`${size - 1}.css.properties.aspect-ratio`]),
  ),
};

const services = (processes) => ({
  items: 'cities',
  size: 171_075,
  quickSize: 1000,
  contestants: contestantsOf(
    {
      epserde: { script: 'epserde.js', input: 'epsCities' },
      'JSON with a Map': { script: 'json.js', input: 'jsonCities' },
      'better-sqlite3': { script: 'sqlite.js', input: 'sqliteCities', addon: 'better-sqlite3' },
      lmdb: { script: 'lmdb.js', input: 'lmdbCities' },
    },
    program('service', (size) => [inputFile('cityQueries', size, 'service')], processes),
  ),
});

const service = {
  name: 'job-service',
  title: 'A service starts, finds 50,000 cities by id, and finds the first ten for 50,000 prefixes',
  ...services(1),
};

const eight = {
  name: 'job-eight',
  title: 'Eight such services run at once, and their proportional memory is added up at the end',
  ...services(8),
  rounds: [1, 1],
};

const csvOf = (size) => inputFile('csvFlights', size, 'csv');
const inCsvJob = (script) => inBench('jobs/csv', script);

const converting = ({ name, converter = [inCsvJob(`${name}-convert.js`)] }) => ({
  prepare: csvOf,
  async run({ size, scratch }) {
    const csv = csvOf(size);
    warm(csv);
    const convert = await runProgram([...converter, csv, scratch]);
    const query = await runProgram([inCsvJob(`${name}-query.js`), scratch]);
    return {
      answer: digest(query.outputs),
      times: { convert: convert.time, query: query.time },
      bytes: { file: sizeOf(scratch), 'query peak': query.peak, peak: convert.peak },
    };
  },
});

const csv = {
  name: 'job-csv',
  title: 'One process converts a CSV file, and another sums the delays of long flights by airport',
  items: 'flights',
  size: 1_000_000,
  quickSize: 3000,
  rounds: [5, 2],
  contestants: contestantsOf(
    {
      epserde: { name: 'epserde', converter: [inRepository('dist/cli/main.js'), 'pack'] },
      'apache-arrow': { name: 'arrow' },
      hyparquet: { name: 'hyparquet' },
      DuckDB: { name: 'duckdb' },
    },
    converting,
  ),
};

/** The numbers lie bare in our file, so the peers read that too, and are told where they start. */
function placeOfVectors(size) {
  const vectors = eps
    .vec(eps.f32)
    .mmap(inputFile('wordVectors', size, 'embeddings'))
    .uncase();
  return [String(vectors.byteOffset), String(size)];
}

const [input, skip] = ['wordVectors', below2GiB(400)];

const embeddings = {
  name: 'job-embeddings',
  title: 'A command finds the ten nearest of all word vectors, each of 100 f32',
  items: 'vectors',
  size: 2_500_000,
  quickSize: 3000,
  contestants: contestantsOf(
    {
      epserde: { script: 'epserde.js', input },
      readFileSync: { script: 'read-file.js', input, skip },
      'readSync in pieces': { script: 'read-pieces.js', input },
      'mmap-io': { script: 'mmap-io.js', input, addon: 'mmap-io', skip },
    },
    program('embeddings', placeOfVectors),
  ),
};

export default [question, service, eight, csv, embeddings].flatMap(atBothSizes);
