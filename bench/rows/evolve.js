import { digest } from '../harness/answers.js';
import { contestantsOf } from '../harness/contestants.js';
import { shapes } from '../harness/record-shapes.js';
import { measure } from '../harness/timing.js';
import { eps } from '../library.js';

const OLD_FIELDS = {
  id: eps.u32,
  score: eps.f64,
  active: eps.bool,
  name: eps.string,
  email: eps.string,
};
const FIELDS = { ...OLD_FIELDS, plan: eps.string };
const OPTIONS = { defaults: { plan: 'free' } };

const LAYOUTS = {
  rows: (fields, options) => eps.vec(eps.struct('bench::User', fields, options)),
  table: (fields, options) => eps.table(fields, options),
};

function evolveRow(name, layOut) {
  const [Old, New] = [layOut(OLD_FIELDS), layOut(FIELDS, OPTIONS)];
  // The exact type reads the same file, and makes rows with one property fewer.
  const readers = { epserde: [New, { evolve: true }], 'the exact type': [Old, {}] };
  const contestants = contestantsOf(readers, ([type, options]) => ({
    async run({ size, scratch }) {
      Old.store(scratch, shapes.short.make(size), { sync: false });
      const timing = { share: 3, minCalls: 3 };
      const view = type.mmap(scratch, options).uncase();
      const scan = () => view.reduce((sum, { score, email }) => sum + score + email.length, 0);
      const scanned = await measure(scan, timing);
      const loaded = await measure(() => type.loadFull(scratch, options), timing);
      if (type === New && loaded.result.some(({ plan }) => plan !== 'free'))
        throw new Error('a row lacks its default');
      return {
        answer: [scanned.result, digest(loaded.result.map((row) => row.name))],
        times: { scan: scanned.time, load: loaded.time },
      };
    },
  }));
  return {
    name: `evolve-${name}`,
    title: `Read ${name === 'rows' ? 'a vector of structs' : 'a table'} through a type that has gained a field`,
    items: 'records',
    size: 200_000,
    quickSize: 500,
    contestants,
    targets: ['scan', 'load'].map((figure) => ({ figure, against: 'the exact type', atMost: 1.2 })),
  };
}

export default Object.entries(LAYOUTS).map(([name, layOut]) => evolveRow(name, layOut));
