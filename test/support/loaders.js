// Every way to read a value back, each as `(type, file) => value or promise`.
import fs from 'node:fs';

function withDescriptor(file, read) {
  const fd = fs.openSync(file, 'r');
  try {
    return read(fd, fs.fstatSync(fd).size);
  } finally {
    fs.closeSync(fd);
  }
}

export const FULL_LOADERS = {
  deserializeFull: (type, file) => type.deserializeFull(fs.readFileSync(file)),
  loadFull: (type, file) => type.loadFull(file),
  loadFullAsync: (type, file) => type.loadFullAsync(file),
};

export const EPS_LOADERS = {
  deserializeEps: (type, file) => type.deserializeEps(fs.readFileSync(file)),
  mmap: (type, file) => type.mmap(file).uncase(),
  loadMem: (type, file) => type.loadMem(file).uncase(),
  loadMemAsync: async (type, file) => (await type.loadMemAsync(file)).uncase(),
  loadMmap: (type, file) => type.loadMmap(file).uncase(),
  readMem: (type, file) => withDescriptor(file, (fd, size) => type.readMem(fd, size)).uncase(),
  readMmap: (type, file) => withDescriptor(file, (fd, size) => type.readMmap(fd, size)).uncase(),
};

export const LOADERS = { ...FULL_LOADERS, ...EPS_LOADERS };

/** Whether a loader is given a path, which its errors must then name. */
export function takesPath(loader) {
  return /^(load|mmap)/.test(loader);
}
