// Opens the input of pack. What is not a file of UTF-8 is first copied to one.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { failure, addErrorContext } from '../../support/errors.js';
import { findLookalike } from '../../format/explain/lookalikes.js';
import { UsageError } from '../problems.js';
import type { Progress } from '../progress.js';
import type { Host } from '../terminal.js';
import { JsonText } from './json-text.js';

const HEAD_BYTES = 32;
const CONVERTED_BYTES = 2 ** 20;

interface Charset {
  readonly name: 'utf8' | 'utf16le' | 'utf16be';
  readonly markBytes: number;
}

/** By the first bytes, in hex. With no mark, zeros give UTF-16 away, as JSON begins in ASCII. */
const CHARSETS: readonly (readonly [RegExp, Charset])[] = [
  [/^efbbbf/, { name: 'utf8', markBytes: 3 }],
  [/^fffe/, { name: 'utf16le', markBytes: 2 }],
  [/^feff/, { name: 'utf16be', markBytes: 2 }],
  [/^[0-7].00/, { name: 'utf16le', markBytes: 0 }],
  [/^00(?!00)[0-7]./, { name: 'utf16be', markBytes: 0 }],
];

const UTF_32 = /^(?:fffe0000|0000feff|000000[0-7].000000|[0-7].000000)/;

function compressed(how: string, command: string): string {
  return `this is ${how}; try "${command} -c FILE | epserde pack - OUTPUT"`;
}

/** What to say of a file that is not JSON, by its name in lookalikes.ts. */
const ADVICE: Readonly<Record<string, string>> = {
  gzip: compressed('gzipped', 'gunzip'),
  zstd: compressed('compressed with zstd', 'unzstd'),
  xz: compressed('compressed with xz', 'unxz'),
  bzip2: compressed('compressed with bzip2', 'bunzip2'),
  zip: 'this is a zip archive; extract the JSON first',
  epserde: 'this is an ε-serde file already; the JSON comes first',
  lfs: 'this looks like a Git LFS pointer; run "git lfs pull"',
};

/** A file that has no name from the start, so that no way of ending can leave it behind. */
function openUnlinked(): number {
  const name = path.join(os.tmpdir(), `epserde-${crypto.randomUUID()}.json`);
  const fd = fs.openSync(name, 'wx+', 0o600);
  fs.unlinkSync(name);
  return fd;
}

async function copyToFile(
  name: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  progress: Progress,
): Promise<number> {
  const fd = openUnlinked();
  try {
    let size = 0;
    for await (const chunk of chunks) {
      fs.writeFileSync(fd, chunk);
      progress.update('Reading', (size += chunk.length));
    }
    return fd;
  } catch (error) {
    fs.closeSync(fd);
    if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
    throw new UsageError(`${os.tmpdir()} has no room for a copy of ${name}; set TMPDIR`);
  }
}

/** UTF-16 as UTF-8, up to its first fault, which `onFault` hears of. */
function* converted(text: JsonText, charset: Charset, onFault: () => void): Generator<Buffer> {
  for (let start = charset.markBytes; start < text.size;) {
    const read = text.read(start, start + CONVERTED_BYTES);
    const whole = read.subarray(0, read.length & ~1);
    const units = (charset.name === 'utf16be' ? whole.swap16() : whole).toString('utf16le');
    // A piece that ends inside a pair leaves the pair to the next, which begins where this one stops.
    const sound = units.isWellFormed() ? units : units.slice(0, units.search(/\p{Cs}/u));
    if (sound === '') return onFault();
    yield Buffer.from(sound);
    start += 2 * sound.length;
  }
}

async function fromUtf16(raw: JsonText, charset: Charset, progress: Progress): Promise<JsonText> {
  let isSound = true;
  const pieces = converted(raw, charset, () => (isSound = false));
  const text = new JsonText(raw.name, await copyToFile(raw.name, pieces, progress), 0);
  if (isSound) return text;
  const error = text.errorAt(text.size, 'the text is not valid UTF-16 here');
  text.close();
  throw error;
}

async function openBytes(
  input: string,
  name: string,
  host: Host,
  progress: Progress,
): Promise<number> {
  if (input === '-') return copyToFile(name, host.stdin, progress);
  const stats = fs.statSync(input);
  if (stats.isDirectory()) throw new UsageError(`${name} is a directory; give a file of JSON`);
  if (stats.isFile()) return fs.openSync(input, 'r');
  return copyToFile(name, fs.createReadStream(input), progress);
}

/** `input` is a path, or `-`. The caller closes the result. */
export async function openInput(input: string, host: Host, progress: Progress): Promise<JsonText> {
  const name = input === '-' ? 'standard input' : input;
  const fd = await openBytes(input, name, host, progress);
  let isKept = false;
  try {
    const raw = new JsonText(name, fd, 0);
    const head = raw.read(0, HEAD_BYTES);
    const hex = head.toString('hex');
    const fault = UTF_32.test(hex)
      ? 'this is UTF-32; save it as UTF-8'
      : ADVICE[findLookalike(head)?.name ?? ''];
    if (fault !== undefined) throw addErrorContext(failure('INVALID_DATA', fault), name);
    const charset = CHARSETS.find(([pattern]) => pattern.test(hex))?.[1];
    if (charset !== undefined && charset.name !== 'utf8')
      return await fromUtf16(raw, charset, progress);
    isKept = true;
    return new JsonText(name, fd, charset?.markBytes ?? 0);
  } finally {
    if (!isKept) fs.closeSync(fd);
  }
}
