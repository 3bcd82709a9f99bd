import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { S, bytesOf, evolve } from './support.js';

describe('verifying with evolve', () => {
  const Old = S({ a: eps.u8, gone: eps.bool });
  const type = S({ b: eps.u16 }, { aliases: { b: ['a'] } });
  const value = { a: 1, gone: true };

  it('passes a file that the type can read, and no other', async () => {
    const bytes = bytesOf(Old, value);
    assert.throws(() => eps.verify(bytes, { type }), failure('TYPE_HASH'));
    eps.verify(bytes, { type, evolve });
    await eps.verifyAsync(bytes, { type, evolve });
    assert.throws(
      () => eps.verify(bytes, { type: S({ a: eps.i8 }), evolve }),
      failure('TYPE_HASH'),
    );
    assert.throws(() => eps.verify(bytes, { evolve }), failure('INVALID_TYPE'));
  });

  it('checks the fields that the type would skip, in a file with no trailer too', () => {
    const bytes = Old.serialize(value);
    const options = { type, evolve: { from: [Old] }, acceptStructureOnly: true };
    eps.verify(bytes, options);
    const damaged = bytes.with(-1, 2);
    assert.throws(() => eps.verify(damaged, options), failure('INVALID_DATA', { field: 'gone' }));
  });
});
