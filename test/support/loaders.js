// Every way to read a value back, each as `(type, file, options?) => value or promise`.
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
  deserializeFull: (type, file, options) => type.deserializeFull(fs.readFileSync(file), options),
  loadFull: (type, file, options) => type.loadFull(file, options),
  loadFullAsync: (type, file, options) => type.loadFullAsync(file, options),
};

export const EPS_LOADERS = {
  deserializeEps: (type, file, options) => type.deserializeEps(fs.readFileSync(file), options),
  mmap: (type, file, options) => type.mmap(file, options).uncase(),
  loadMem: (type, file, options) => type.loadMem(file, options).uncase(),
  loadMemAsync: async (type, file, options) => (await type.loadMemAsync(file, options)).uncase(),
  loadMmap: (type, file, options) => type.loadMmap(file, options).uncase(),
  readMem: (type, file, options) =>
    withDescriptor(file, (fd, size) => type.readMem(fd, size, options)).uncase(),
  readMmap: (type, file, options) =>
    withDescriptor(file, (fd, size) => type.readMmap(fd, size, options)).uncase(),
};

export const LOADERS = { ...FULL_LOADERS, ...EPS_LOADERS };

/** Whether a loader is given a path, which its errors must then name. */
export function takesPath(loader) {
  return /^(load|mmap)/.test(loader);
}
