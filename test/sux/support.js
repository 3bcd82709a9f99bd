import assert from 'node:assert/strict';

/** The structure itself, and what its bytes give as an ε-copy and as a full copy. */
export function copiesOf(structure, type = structure.type) {
  const bytes = type.serialize(structure);
  return [structure, type.deserializeEps(bytes), type.deserializeFull(bytes)];
}

export function assertRefuses(action, cause, message, field) {
  assert.throws(action, {
    name: 'EpserdeError',
    code: `ERR_EPSERDE_${cause}`,
    message,
    ...(field && { field }),
  });
}
