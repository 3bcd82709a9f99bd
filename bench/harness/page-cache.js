import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

export const needsLinux = () => process.platform !== 'linux' && 'this row needs Linux';

const MAX_WARMING_READS = 4;

/** Brings a file into the page cache. A system that drops idle pages may take some during a slow first read. */
export function warm(file) {
  for (let reads = 0; reads < MAX_WARMING_READS; reads++) {
    const before = bytesFromDisk();
    execFileSync('dd', [`if=${file}`, 'of=/dev/null', 'bs=1M', 'status=none']);
    if (bytesFromDisk() === before) return;
  }
}

/** Drops one file's pages from the page cache. Pages that are mapped or dirty stay. */
export function evict(file) {
  execFileSync('dd', [`if=${file}`, 'iflag=nocache', 'count=0', 'status=none']);
}

/** What a process, and the children that it has waited for, read from storage. */
export function bytesFromDisk(pid = 'self') {
  return Number(/^read_bytes: (\d+)/m.exec(fs.readFileSync(`/proc/${pid}/io`, 'utf8'))[1]);
}
