import assert from 'node:assert/strict';
import { EpserdeError } from 'epserde';

/**
 * A check for `assert.throws` and `assert.rejects`. `cause` is the code without its prefix; `field`
 * and `file` are compared if they are given, even as `undefined`.
 */
export function failure(cause, expected = {}) {
  return (error) => {
    if (!(error instanceof EpserdeError)) throw error;
    assert.equal(error.code, `ERR_EPSERDE_${cause}`, error.stack);
    for (const part of ['field', 'file'].filter((name) => name in expected)) {
      assert.equal(error[part], expected[part]);
      if (expected[part] !== undefined) assert.ok(error.message.includes(`${expected[part]}: `));
    }
    if (expected.message) assert.match(error.message, expected.message);
    return true;
  };
}
