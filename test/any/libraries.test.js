// Real libraries must not be able to tell a view from the parsed value.
import assert from 'node:assert/strict';
import { inspect, isDeepStrictEqual } from 'node:util';
import * as eps from 'epserde';
import { dictionary, range } from '../schemaless/values.js';
import { Ajv, JSONPath, Mustache, _, immer, vue, z } from './libraries/index.js';
import { READERS, VIEWS, spelled } from './support.js';

immer.enableMapSet();

const shop = (size) => ({
  name: 'Shop',
  rows: range(size, (id) => ({
    id,
    kind: ['tool', 'toy'][id % 2],
    tags: id % 3 ? ['new', `tag ${id}`] : 'none',
    ...(id % 50 === 1 && { note: 'long '.repeat(30) }),
  })),
  stock: dictionary(size, (i) => ({ count: i })),
  points: range(size, (i) => [i / 2, -i]),
  more: {
    owners: new Map(range(size, (i) => [`o${i}`, { i }])),
    ids: new Set(range(size, Number)),
  },
});

const Row = z.object({ id: z.number(), tags: z.union([z.string(), z.array(z.string())]) });
const Shop = z.object({
  rows: z.array(Row),
  stock: z.record(z.string(), z.strictObject({ count: z.int() })),
  points: z.array(z.tuple([z.number(), z.number()])),
  more: z.object({ owners: z.map(z.string(), z.any()), ids: z.set(z.number()) }),
});
const validate = new Ajv({ allErrors: true });
const errorsOf = (schema, data) => (validate.validate(schema, data) ? [] : validate.errors);

/** Each is given a newly opened value, and a full copy of its own. */
const READING = {
  'assert.deepStrictEqual': (data, copy) => assert.deepStrictEqual(data, copy),
  'assert.deepStrictEqual, as the expected value': (data, copy) =>
    assert.deepStrictEqual(copy, data),
  'isDeepStrictEqual, with a difference': (data, copy) => {
    copy.rows.at(-1).id = copy.stock.k1.count = copy.more.owners.get('o1').i = -1;
    copy.more.ids.delete(1);
    copy.more.ids.add(-1);
    const paths = ['rows', 'stock', 'points', 'more.owners', 'more.ids'];
    return paths.map((path) => isDeepStrictEqual(_.get(data, path), _.get(copy, path)));
  },
  'util.inspect': (data) => inspect(data),
  'util.inspect, whole': (data) => inspect(data, { depth: null, maxArrayLength: null }),
  'util.inspect, shallow': (data) => [0, 1].map((depth) => inspect(data, { depth, sorted: true })),
  '_.get and _.has': (data) => [_.get(data, 'rows[1].tags[1]'), _.has(data, 'stock.k1.no')],
  '_.isPlainObject and the like': ({ rows, stock, more }) =>
    [rows, stock, more.owners, more.ids].map((part) =>
      [_.isPlainObject, _.isArray, _.isMap, _.isSet, _.isEmpty, _.size].map((ask) => ask(part)),
    ),
  '_.cloneDeep': (data) => _.cloneDeep(data),
  '_.isEqual': (data, copy) => [_.isEqual(data, copy), _.isMatch(copy, data)],
  '_.merge into a new object': (data) => _.merge({}, data, { stock: { k1: { more: 1 } } }),
  '_.groupBy and _.orderBy': ({ rows }) => _.groupBy(_.orderBy(rows, 'id', 'desc'), 'kind'),
  '_.mapValues and _.omit': ({ stock }) => [_.mapValues(stock, 'count'), _.omit(stock, 'k1.count')],
  '_.flattenDeep and _.chunk': ({ points }) => [_.flattenDeep(points), _.chunk(points, 7)],
  'zod parses': (data) => Shop.parse(data),
  'zod finds faults': (data) =>
    z.object({ rows: z.array(Row.strict()) }).safeParse(data).error.issues,
  'ajv validates': (data) =>
    errorsOf(
      {
        type: 'object',
        required: ['name', 'absent'],
        properties: {
          rows: {
            type: 'array',
            items: { type: 'object', properties: { tags: { type: 'array' } } },
          },
          stock: { type: 'object', maxProperties: 9, additionalProperties: { type: 'object' } },
        },
      },
      data,
    ),
  'ajv compares': ({ rows }, copy) => errorsOf({ const: copy.rows }, rows),
  'JSONPath descends': (json) => JSONPath({ json, path: '$..count' }),
  'JSONPath filters': (json) => JSONPath({ json, path: '$.rows[?(@.kind === "toy")].tags[-1:]' }),
  Mustache: (data) =>
    Mustache.render(
      '{{#rows}}{{name}} {{id}}{{#tags}}<{{.}}>{{/tags}}{{/rows}}{{stock.k1.count}}',
      data,
    ),
  'Immer freezes': (data) => [immer.freeze(data, true), Object.isFrozen(data)],
  'Vue reads': (data) => {
    const { rows, more } = vue.reactive(data);
    return [
      vue.computed(() => rows.filter(({ id }) => id % 2)).value,
      [...more.owners],
      more.ids.has(1),
    ];
  },
};

/** These change the value, or need a part to stay the same object. */
const CHANGING = {
  '_.set and _.remove': (data) => [_.remove(data.rows, 'note'), _.set(data, 'stock.k1.a[2]', 1)],
  '_.uniq and _.without': ({ rows }) => [_.uniq([...rows, ...rows]), _.without(rows, rows[1])],
  'ajv fills in defaults': (data) => {
    const items = { type: 'object', properties: { note: { default: '' } } };
    new Ajv({ useDefaults: true }).validate({ type: 'array', items }, data.rows);
    return data;
  },
  'Immer produces': (data) => {
    const next = immer.produce(data, (draft) => {
      draft.rows[1].tags.push('sold');
      delete draft.stock.k0;
      draft.more.owners.get('o1').i = -1;
      draft.more.ids.add(-1);
    });
    return [next, data];
  },
  'Immer shares what it does not change': (data) => {
    const next = immer.produce(data, (draft) => void draft.rows.pop());
    return [next.stock === data.stock, next.rows[0] === data.rows[0], next.rows === data.rows];
  },
  'Vue reacts': (data) => {
    const { rows, stock, more } = vue.reactive(data);
    const seen = [];
    vue.effect(() =>
      seen.push([rows[0].id, Object.keys(stock).length, more.owners.get('o1').i, more.ids.size]),
    );
    rows.reverse();
    stock.added = {};
    more.owners.get('o1').i = -1;
    more.ids.delete(1);
    return [seen.at(0), seen.slice(-4), data];
  },
};

for (const [mode, open] of Object.entries(VIEWS)) {
  describe(`a ${mode} view of eps.any, small and large @once`, () => {
    const files = [2, 12, 300].map((size) => eps.any.serialize(shop(size)));
    for (const [title, idiom] of Object.entries({ ...READING, ...(mode === 'lazy' && CHANGING) })) {
      it(title, () => {
        for (const bytes of files) {
          const [actual, expected] = [open, READERS.full].map((read) =>
            spelled(idiom(read(bytes), READERS.full(bytes))),
          );
          assert.deepEqual(actual, expected);
        }
      });
    }
  });
}
