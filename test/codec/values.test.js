// One driver for the tables of values: each row goes through every writer and every loader.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { fileOf } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { LOADERS, takesPath } from '../support/loaders.js';
import { plain } from '../support/plain.js';
import { useScratchFolder } from '../support/scratch.js';
import { WRITERS } from '../support/writers.js';
import { compoundTables } from './tables/compounds.js';
import { derivedTables } from './tables/derived.js';
import { scalarTables } from './tables/scalars.js';

// A value is written and read by different code at the root, as a field and as an item.
const PLACES = [
  { path: '', wrapType: (type) => type, wrap: (value) => value },
  {
    path: 'inner',
    wrapType: (type) => eps.struct('test::Outer', { inner: type }),
    wrap: (inner) => ({ inner }),
  },
  { path: '[0]', wrapType: (type) => eps.array(type, 1), wrap: (value) => [value] },
];

function joinPaths(outer, inner = '') {
  return (
    (outer && inner && !inner.startsWith('[') ? `${outer}.${inner}` : outer + inner) || undefined
  );
}

/** Leaves no zero in the buffer that the next writer will reuse. */
function dirtyBuffer() {
  const ones = new Uint8Array(2 ** 15).fill(0xff);
  eps.vec(eps.u8).serialize(eps.iter(ones.length, [ones]));
}

describe('values', () => {
  const file = useScratchFolder();

  async function checkValid(type, [value, body, ...rest]) {
    const readBack = rest.length > 0 ? rest[0] : value;
    const expected = fileOf(type, ...[body].flat());
    for (const [name, write] of Object.entries(WRITERS)) {
      dirtyBuffer();
      const bytes = await write(type, value, file());
      assert.equal(bytes.toString('hex'), expected.toString('hex'), `${name} of ${inspect(value)}`);
    }
    for (const load of Object.values(LOADERS)) {
      assert.deepEqual(plain(await load(type, file())), readBack);
    }
    const [, asField, asItem] = PLACES.map(({ wrapType, wrap }) => {
      const outer = wrapType(type);
      dirtyBuffer();
      return outer.deserializeFull(outer.serialize(wrap(value)));
    });
    assert.deepEqual([asField.inner, asItem[0]], [readBack, readBack]);
  }

  async function checkInvalid(type, [value, field]) {
    for (const { path, wrapType, wrap } of PLACES) {
      const outer = wrapType(type);
      for (const [name, write] of Object.entries(WRITERS)) {
        await assert.rejects(
          async () => write(outer, wrap(value), file()),
          failure('INVALID_VALUE', {
            field: joinPaths(path, field),
            file: name.startsWith('store') ? file() : undefined,
          }),
          `${name} of ${inspect(wrap(value))}`,
        );
      }
    }
    assert.equal(fs.existsSync(file()), false);
  }

  async function checkDamaged(type, [body, cause, field]) {
    const bytes = fileOf(type, ...[body].flat());
    fs.writeFileSync(file(), bytes);
    for (const [name, load] of Object.entries(LOADERS)) {
      await assert.rejects(
        async () => plain(await load(type, file())),
        failure(cause, { field, file: takesPath(name) ? file() : undefined }),
        `${name} of ${bytes.toString('hex')}`,
      );
    }
  }

  for (const table of [...scalarTables, ...compoundTables, ...derivedTables]) {
    const { type, title = type.typeName, valid = [], invalid = [], damaged = [] } = table;
    for (const [behaviour, rows, check] of [
      ['has the bytes of the format', valid, checkValid],
      ['refuses other values', invalid, checkInvalid],
      ['refuses damaged bytes', damaged, checkDamaged],
    ]) {
      if (rows.length === 0) continue;
      it(`${title} ${behaviour}`, async () => {
        for (const row of rows) await check(type, row);
      });
    }
  }
});
