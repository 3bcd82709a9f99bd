// What the running process can load. A binary for another C library or another V8 may well load,
// and crash later, so the names of the binaries say what they are for.

import { closeSync, openSync, readSync } from 'node:fs';

/** Linkers put the name of the dynamic loader right after the ELF headers. */
const HEAD_BYTES = 2048;

function headOfExecutable(): string {
  try {
    const head = Buffer.allocUnsafe(HEAD_BYTES);
    const fd = openSync(process.execPath, 'r');
    try {
      return head.toString('latin1', 0, readSync(fd, head, 0, HEAD_BYTES, 0));
    } finally {
      closeSync(fd);
    }
  } catch {
    return '';
  }
}

function libc(): 'glibc' | 'musl' {
  const head = headOfExecutable();
  if (head.includes('/ld-musl-')) return 'musl';
  if (head.includes('/ld-linux')) return 'glibc';
  // A report takes longer than all the rest of a start, so it is the last resort.
  const report = process.report as NodeJS.ProcessReport & { excludeNetwork: boolean };
  const { excludeNetwork } = report;
  // It would otherwise wait for a reverse DNS look-up of every open socket.
  report.excludeNetwork = true;
  try {
    const { header } = report.getReport() as { header: { glibcVersionRuntime?: string } };
    return header.glibcVersionRuntime === undefined ? 'musl' : 'glibc';
  } finally {
    report.excludeNetwork = excludeNetwork;
  }
}

/** The folder of `prebuilds/` that holds the binaries for this process, such as `linux-x64-glibc`. */
export function targetName(): string {
  const { platform, arch } = process;
  return platform === 'linux' ? `linux-${arch}-${libc()}` : `${platform}-${arch}`;
}

/** Whether the module ABI number tells all about this runtime's V8. */
export function hasStandardV8(): boolean {
  // These report such a number too, but do not have Node's V8.
  const { bun, deno, electron, nw, node } = process.versions;
  if (bun || deno || electron || nw) return false;
  // V8 changes between nightly builds, and compressed pointers move its fields, under one number.
  const variables: object = process.config.variables;
  return !node.includes('-') && !Reflect.get(variables, 'v8_enable_pointer_compression');
}
