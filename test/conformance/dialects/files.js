// What Rust wrote for the fixed cases. Most releases agree on a case, so `files.json` has each
// distinct file once, in base64, under the releases that write it.
import { readFileSync } from 'node:fs';

export const FILES_URL = new URL('files.json', import.meta.url);

let files;

/** `undefined` where the release does not compile the case, or panics on it. */
export function rustFile(name, release) {
  files ??= JSON.parse(readFileSync(FILES_URL, 'utf8'));
  const [, base64] =
    Object.entries(files[name]).find(([releases]) => releases.split(' ').includes(release)) ?? [];
  return base64 && Buffer.from(base64, 'base64');
}

/** The text of `files.json`, from the bytes of each case by release. */
export function printFiles(written) {
  const cases = Object.entries(written).map(([name, byRelease]) => {
    const releasesByFile = new Map();
    for (const [release, bytes] of Object.entries(byRelease)) {
      const base64 = bytes.toString('base64');
      releasesByFile.set(base64, [...(releasesByFile.get(base64) ?? []), release]);
    }
    return [
      name,
      Object.fromEntries(
        [...releasesByFile].map(([base64, releases]) => [releases.join(' '), base64]),
      ),
    ];
  });
  return `${JSON.stringify(Object.fromEntries(cases), null, 2)}\n`;
}
