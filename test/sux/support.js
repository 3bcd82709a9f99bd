import assert from 'node:assert/strict';
import { suxTypeOfValue } from '#lib/sux/recognize.js';

/** The structure itself, and what its bytes give as an ε-copy and as a full copy. */
export function copiesOf(structure, type = structure.type) {
  const bytes = type.serialize(structure);
  return [structure, type.deserializeEps(bytes), type.deserializeFull(bytes)];
}

/** The bytes of a structure, in the type and the format that `eps.store` gives it. */
export function defaultBytes(structure) {
  return Buffer.from(
    structure.type.serialize(structure, { format: suxTypeOfValue(structure).format }),
  );
}

export function assertRefuses(action, cause, message, field) {
  assert.throws(action, {
    name: 'EpserdeError',
    code: `ERR_EPSERDE_${cause}`,
    message,
    ...(field && { field }),
  });
}
