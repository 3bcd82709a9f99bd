import { open } from 'lmdb';

export function openCities(path, { readOnly }) {
  const root = open({ path, noSubdir: true, readOnly });
  // The names of the fields are stored once, which makes records smaller and quicker to decode.
  const byId = root.openDB('byId', { keyEncoding: 'uint32', sharedStructuresKey: 0 });
  const byName = root.openDB('byName', { sharedStructuresKey: Symbol.for('structures') });
  return { root, byId, byName };
}
