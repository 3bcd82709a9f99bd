import assert from 'node:assert/strict';
import fs from 'node:fs';
import { typeHash64 } from 'epserde/fingerprint';
import { cases } from './cases.js';

const hashes = JSON.parse(fs.readFileSync(new URL('hashes.json', import.meta.url), 'utf8'));

describe('typeHash64 against the crate type_hash @once', () => {
  for (const { name, type } of cases) {
    it(name, () => assert.equal(String(typeHash64(type)), hashes[name]));
  }
});
