import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

const TYPE_HASH_OFFSET = 13;
const ALIGN_HASH_OFFSET = 45;
const NAME_LENGTH_OFFSET = 77;
const NAME_OFFSET = 85;

/** Turns each `Seq` into an array, so that an ε-copy compares equal to a full copy. */
export function withoutSeqs(value) {
  if (value === null || typeof value !== 'object' || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(withoutSeqs);
  if (typeof value.toArray === 'function') return value.toArray().map(withoutSeqs);
  const fields = Object.entries(value).map(([name, field]) => [name, withoutSeqs(field)]);
  return Object.setPrototypeOf(Object.fromEntries(fields), Object.getPrototypeOf(value));
}

/** Compares lines of hex, so that a failure shows where the bytes differ. */
export function assertSameBytes(actual, expected) {
  const lines = (bytes) =>
    Buffer.from(bytes)
      .toString('hex')
      .match(/.{1,32}/g);
  assert.deepEqual(lines(actual), lines(expected));
}

const inputsOf = ({ value, input }) => (input ? [value, input()] : [value]);

/**
 * What must hold between a case and the files that Rust wrote for it, `${stem}.eps` and
 * `${stem}.csv`. Rust's side has zeroed the padding, so equal bytes also prove that ours is zeros.
 *
 * @type {Record<string, (testCase: import('./cases/index.js').Case, stem: string) => void>}
 */
export const checks = {
  'has the name and hashes in the header'({ type }, stem) {
    const bytes = readFileSync(`${stem}.eps`);
    const nameEnd = NAME_OFFSET + Number(bytes.readBigUInt64LE(NAME_LENGTH_OFFSET));
    const { typeName, typeHash, alignHash } = type;
    assert.deepEqual(
      { typeName, typeHash, alignHash },
      {
        typeName: bytes.toString('utf8', NAME_OFFSET, nameEnd),
        typeHash: bytes.toString('hex', TYPE_HASH_OFFSET, ALIGN_HASH_OFFSET),
        alignHash: bytes.toString('hex', ALIGN_HASH_OFFSET, NAME_LENGTH_OFFSET),
      },
    );
  },

  "reads Rust's file as a full copy"({ type, value }, stem) {
    assert.deepEqual(type.deserializeFull(readFileSync(`${stem}.eps`)), value);
    assert.deepEqual(type.loadFull(`${stem}.eps`), value);
  },

  "reads Rust's file as an ε-copy"({ type, value }, stem) {
    assert.deepEqual(withoutSeqs(type.deserializeEps(readFileSync(`${stem}.eps`))), value);
    const file = type.mmap(`${stem}.eps`);
    try {
      assert.deepEqual(withoutSeqs(file.uncase()), value);
    } finally {
      file.close();
    }
  },

  "writes Rust's bytes"(testCase, stem) {
    const { type } = testCase;
    const bytes = readFileSync(`${stem}.eps`);
    for (const input of [...inputsOf(testCase), type.deserializeEps(bytes)]) {
      assertSameBytes(type.serialize(input), bytes);
    }
  },

  "reports Rust's schema"(testCase, stem) {
    const comparable = (csv) =>
      csv.split('\n').map((row) => (testCase.rustOnlyTypes ? row.split(',', 4).join() : row));
    for (const input of inputsOf(testCase)) {
      const { bytes, schema } = testCase.type.serializeWithSchema(input);
      assert.deepEqual(comparable(schema.toCsv()), comparable(readFileSync(`${stem}.csv`, 'utf8')));
      assertSameBytes(bytes, readFileSync(`${stem}.eps`));
    }
  },
};
