import assert from 'node:assert/strict';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as eps from 'epserde';
import { output } from '../cli/support.js';
import { cases } from '../conformance/cases/index.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Point = eps.struct('geo::Point', { x: eps.f32 });

describe('a struct inside a spelled type @once', () => {
  const file = useScratchFolder();

  it('is refused without its table, with advice that works', () => {
    const advice = /eps\.phantom\('fn\(Point\) -> u8', \{ Point \}\)/;
    for (const text of ['fn(Point) -> u8', '(Point<u8>, u8)', '(constructor, u8)'])
      assert.throws(() => eps.phantom(text), failure('INVALID_TYPE', { message: advice }));
    assert.match(eps.phantom('fn(Point) -> u8', { Point }).typeName, /<fn\(geo::Point\) -> u8>$/);
  });

  it('needs a plain object of types', () => {
    for (const names of [Point, [Point], null, { Point: 'Point' }])
      assert.throws(() => eps.phantom('(Point, u8)', names), failure('INVALID_TYPE'));
  });

  it('is defined again by epserde schema', async () => {
    for (const [name, { type, value }] of Object.entries(cases)) {
      if (!name.startsWith('spelled-struct')) continue;
      type.store(file(), value, { sync: false });
      const source = await output('schema', file());
      const library = JSON.stringify(import.meta.resolve('epserde'));
      fs.writeFileSync(
        file(`${name}.mjs`),
        source.replace("'epserde'", library).replace(/^export type .*/gm, ''),
      );
      const { default: defined } = await import(pathToFileURL(file(`${name}.mjs`)));
      assert.deepEqual(defined.serialize(value), type.serialize(value), name);
    }
  });
});
