import { scatter } from '../data/made-up.js';
import { contestantsOf } from '../harness/contestants.js';
import { REAL_DATA, readRealData } from '../harness/real-data.js';
import { measureStore } from '../harness/storing.js';
import { measure } from '../harness/timing.js';
import { documentFormats } from '../peers/documents.js';

const PATHS = 1000;

const isLeaf = (value) => typeof value !== 'object' || value === null;

/** An integer that depends on a leaf. */
function digestOf(leaf) {
  if (typeof leaf === 'string') return leaf.length;
  return typeof leaf === 'number' ? (leaf * 1000) | 0 : Number(leaf);
}

function walk(value) {
  if (isLeaf(value)) return digestOf(value);
  let sum = 0;
  if (Array.isArray(value)) for (let i = 0; i < value.length; i++) sum = (sum + walk(value[i])) | 0;
  else for (const key of Object.keys(value)) sum = (sum + key.length + walk(value[key])) | 0;
  return sum;
}

/** The paths of leaves, each of which is as likely to be chosen as any other, in a random order. */
function randomPaths(root) {
  const [paths, path] = [[], []];
  let leaves = 0;
  const visit = (value) => {
    if (isLeaf(value)) {
      const place = leaves < PATHS ? leaves : scatter(leaves) % (leaves + 1);
      if (place < PATHS) paths[place] = [...path];
      return void leaves++;
    }
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      path.push(key);
      visit(value[key]);
      path.pop();
    }
  };
  visit(root);
  return paths;
}

/** The first few parts at each level, for a quick run. */
function sampleOf(value) {
  if (isLeaf(value)) return value;
  if (Array.isArray(value)) return value.slice(0, 6).map(sampleOf);
  const entries = Object.entries(value).slice(0, 6);
  return Object.fromEntries(entries.map(([key, part]) => [key, sampleOf(part)]));
}

/** The parsed value is garbage after this, so that it weighs on no reader's collections. */
async function storeData(name, size, file, store) {
  const value = size === 0 ? sampleOf(readRealData(name)) : readRealData(name);
  return { paths: randomPaths(value), ...(await measureStore(file, () => store(file, value))) };
}

const using = (name) => (loadFormat) => ({
  async run({ size, scratch }) {
    const { store, load, open, openWhole, follow } = await loadFormat();
    const { paths, times, bytes } = await storeData(name, size, scratch, store);
    const followAll = (root) =>
      paths.reduce((sum, path) => (sum + digestOf(follow(root, path))) | 0, 0);
    const answer = [];
    const time = async (figure, action, digest = Number) => {
      const measured = await measure(action, { minCalls: 3 });
      times[figure] = measured.time;
      answer.push(digest(measured.result));
    };
    await time('paths', () => followAll(open(scratch)));
    await ((root) => time('again', () => followAll(root)))(open(scratch));
    await time('walk', () => walk(openWhole(scratch)));
    await time('load', () => load(scratch), walk);
    return { answer, times, bytes: { file: bytes.file, peak: null } };
  },
});

/** For the geometric mean over all the data sets. */
const MEAN_TARGETS = [
  { figure: 'paths', against: 'JSON', fasterBy: 20 },
  { figure: 'again', against: 'JSON', atMost: 4 },
  { figure: 'walk', against: 'JSON', atMost: 1.5 },
  { figure: 'load', against: 'JSON', atMost: 0.8 },
  { figure: 'store', against: 'JSON', atMost: 1 },
  { figure: 'file', against: 'JSON', atMost: 0.5 },
];

export default Object.entries(REAL_DATA).map(([name, { source }]) => {
  const contestants = contestantsOf(documentFormats, using(name));
  contestants.FlexBuffers.isSlow = true;
  contestants.FlexBuffers.skip = () =>
    name !== 'cities' && 'its JavaScript reader throws on this data, or gives other numbers back';
  return {
    name: `any-${name}`,
    title: `${source} as eps.any: store it with no sync; open it and follow 1,000 random paths; follow them again; open it and walk all of it; load it in full`,
    items: '× the data set',
    size: 1,
    largestSize: 1,
    quickSize: 0,
    contestants,
    targets: [
      { figure: 'paths', against: 'JSON', fasterBy: 10 },
      { figure: 'walk', against: 'JSON', atMost: 2 },
      { figure: 'file', against: 'JSON', atMost: 1 },
    ],
    meanTargets: MEAN_TARGETS,
  };
});
