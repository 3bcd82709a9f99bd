import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { inNewProcess } from '../support/child.js';
import { failure } from '../support/errors.js';

/** Writes and reads two types, and counts the attempts to generate code for each. */
function attempts(lib, { isWithdrawn, settings }) {
  let [count, isRefused] = [0, false];
  globalThis.Function = new Proxy(Function, {
    construct(target, args) {
      count++;
      if (isRefused) throw new EvalError('Code generation from strings disallowed');
      return new target(...args);
    },
  });
  if (settings) lib.configure(settings);
  return ['app::First', 'app::Second'].map((name) => {
    count = 0;
    const type = lib.vec(lib.struct(name, { id: lib.u32, tags: lib.vec(lib.string) }));
    const bytes = type.serialize([{ id: 7, tags: ['a'] }]);
    const values = [type.deserializeFull(bytes), lib.toFull(type.deserializeEps(bytes))];
    isRefused = isWithdrawn;
    return { count, values };
  });
}

function countsWith(options) {
  const results = inNewProcess(attempts, [options]);
  for (const { values } of results)
    assert.deepEqual(values, Array(2).fill([{ id: 7, tags: ['a'] }]));
  return results.map(({ count }) => count);
}

describe('code generation @once', () => {
  it('is used by default', () => assert.ok(countsWith({}).every((count) => count > 1)));

  it('may be withdrawn at any time, and is then tried no more', () =>
    assert.equal(countsWith({ isWithdrawn: true })[1], 1));

  it('is never tried once it is switched off', () =>
    assert.deepEqual(countsWith({ settings: { generateCode: false } }), [0, 0]));

  it('has a setting that must be spelled right', () => {
    for (const settings of [undefined, { generate: false }, { generateCode: 0 }])
      assert.throws(() => eps.configure(settings), failure('INVALID_VALUE'));
  });
});
