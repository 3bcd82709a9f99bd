import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as eps from 'epserde';

/** The structure itself, and what its bytes give as an ε-copy and as a full copy. */
export function copiesOf(structure, type = structure.type) {
  const bytes = type.serialize(structure);
  return [structure, type.deserializeEps(bytes), type.deserializeFull(bytes)];
}

/** The bytes of a structure, in the type and the format that `eps.store` gives it. */
export function defaultBytes(structure, library = eps) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-sux-'));
  try {
    const file = path.join(folder, 'structure.eps');
    library.store(file, structure, { sync: false, trailer: false });
    return fs.readFileSync(file);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

export function assertRefuses(action, cause, message, field) {
  assert.throws(action, {
    name: 'EpserdeError',
    code: `ERR_EPSERDE_${cause}`,
    message,
    ...(field && { field }),
  });
}
