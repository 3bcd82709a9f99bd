import assert from 'node:assert/strict';
import { OPTIONS, checkOptions } from '#lib/support/options.js';

const checkMapOptions = (options) => checkOptions(options, OPTIONS.map);

describe('checkMapOptions', () => {
  it('accepts each option, given or undefined', () => {
    for (const options of [
      {},
      { access: undefined, hugePages: undefined, populate: undefined },
      { access: 'sequential', hugePages: true, populate: false },
      { access: 'random', hugePages: false, populate: true },
    ]) {
      assert.doesNotThrow(() => checkMapOptions(options));
    }
  });

  for (const [options, message] of [
    [null, /an object of options, got null/],
    ['random', /an object of options, got the string "random"/],
    [{ access: 'backwards' }, /'sequential' or 'random' for the option access/],
    [{ access: null }, /option access, got null/],
    [{ hugePages: 1 }, /a boolean for the option hugePages, got 1/],
    [{ populate: 'yes' }, /a boolean for the option populate/],
  ]) {
    it(`refuses ${JSON.stringify(options)}`, () => {
      assert.throws(() => checkMapOptions(options), { code: 'ERR_EPSERDE_INVALID_VALUE', message });
    });
  }
});
