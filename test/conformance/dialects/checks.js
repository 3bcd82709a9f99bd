import assert from 'node:assert/strict';
import { assertSameBytes, withoutSeqs } from '../checks.js';
import { seriesOf } from './releases.js';

const INVALID_TYPE = { code: 'ERR_EPSERDE_INVALID_TYPE' };

/** We read the bytes that a release wrote for a case, with no hint, and write the same ones. */
function assertAgrees({ type, value }, format, bytes) {
  assert.deepEqual(type.deserializeFull(bytes), value);
  const view = type.deserializeEps(bytes);
  assert.deepEqual(withoutSeqs(view), value);
  assertSameBytes(type.serialize(value, { format }), bytes);
  assertSameBytes(type.serialize(view, { format }), bytes);
}

function assertRefusesToWrite({ type, value }, format) {
  assert.throws(() => type.serialize(value, { format }), INVALID_TYPE);
}

/** The release wrote `bytes`, but their alignment hash holds a size that only its compiler knew. */
function assertDependsOnCompiler({ type, value }, format, bytes) {
  const error = { ...INVALID_TYPE, message: /the Rust compiler's choice/ };
  assert.throws(() => type.serialize(value, { format }), error);
  assert.throws(() => type.deserializeFull(bytes), error);
}

/** The error with which we refuse to write a case for a release, if we do. */
export function refusalOf({ type, value }, format) {
  try {
    type.serialize(value, { format });
    return undefined;
  } catch (error) {
    if (error.code === INVALID_TYPE.code) return error;
    throw error;
  }
}

/** `bytes` is what the release wrote for a random case. */
export function checkRandomCase(testCase, release, bytes) {
  const refusal = refusalOf(testCase, release);
  if (refusal === undefined) return assertAgrees(testCase, release, bytes);
  assert.match(refusal.message, /compiler's choice|way to pad|RangeFull inside/);
  // Another dialect may give the same hashes, so such a file is read rightly or refused.
  let read;
  try {
    read = testCase.type.deserializeFull(bytes);
  } catch (error) {
    return assert.equal(error.code, INVALID_TYPE.code);
  }
  assert.deepEqual(read, testCase.value);
}

/** `bytes` is what the release wrote for a fixed case, or `undefined` if it could not. */
export function checkFixedCase(testCase, release, bytes) {
  const series = seriesOf(release);
  if (bytes === undefined) assertRefusesToWrite(testCase, release);
  else if (testCase.dependsOnCompiler?.(series)) assertDependsOnCompiler(testCase, release, bytes);
  else if (testCase.readOnly?.(series))
    assert.deepEqual(testCase.type.deserializeFull(bytes), testCase.value);
  else assertAgrees(testCase, release, bytes);
}
