import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

export const needsLinux = () => process.platform !== 'linux' && 'this row needs Linux';

/** Drops one file's pages from the page cache. Pages that are mapped or dirty stay. */
export function evict(file) {
  execFileSync('dd', [`if=${file}`, 'iflag=nocache', 'count=0', 'status=none']);
}

/** What this process, and the children that it has waited for, read from storage. */
export function bytesFromDisk() {
  return Number(/^read_bytes: (\d+)/m.exec(fs.readFileSync('/proc/self/io', 'utf8'))[1]);
}
