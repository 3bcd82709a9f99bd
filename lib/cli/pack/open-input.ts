// Opens the input of pack. What is not a file of UTF-8 is first copied to one.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { MAGIC } from '../../format/header.js';
import { hexOfBytes } from '../../support/bytes.js';
import { addErrorContext, failure } from '../../support/errors.js';
import { UsageError } from '../problems.js';
import type { Progress } from '../progress.js';
import type { Host } from '../terminal.js';
import { JsonText } from './json-text.js';

const HEAD_BYTES = 8;
const CONVERTED_BYTES = 2 ** 20;

interface Encoding {
  readonly name: 'utf8' | 'utf16le' | 'utf16be';
  readonly markBytes: number;
}

/** By the first bytes, in hex. With no mark, zeros give UTF-16 away, as JSON begins in ASCII. */
const ENCODINGS: readonly (readonly [RegExp, Encoding])[] = [
  [/^efbbbf/, { name: 'utf8', markBytes: 3 }],
  [/^fffe/, { name: 'utf16le', markBytes: 2 }],
  [/^feff/, { name: 'utf16be', markBytes: 2 }],
  [/^[0-7].00/, { name: 'utf16le', markBytes: 0 }],
  [/^00(?!00)[0-7]./, { name: 'utf16be', markBytes: 0 }],
];

const hex = (text: string): string => Buffer.from(text).toString('hex');

function compressed(how: string, command: string): string {
  return `this is ${how}; try "${command} -c FILE | epserde pack - OUTPUT"`;
}

const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^1f8b/, compressed('gzipped', 'gunzip')],
  [/^28b52ffd/, compressed('compressed with zstd', 'unzstd')],
  [/^fd377a585a00/, compressed('compressed with xz', 'unxz')],
  [/^425a683[1-9]/, compressed('compressed with bzip2', 'bunzip2')],
  [/^504b0304/, 'this is a zip archive; extract the JSON first'],
  [/^(?:fffe0000|0000feff|000000[0-7].000000|[0-7].000000)/, 'this is UTF-32; save it as UTF-8'],
  [new RegExp(`^${hexOfBytes(MAGIC)}`), 'this is an ε-serde file already; the JSON comes first'],
  [new RegExp(`^${hex('version ')}`), 'this looks like a Git LFS pointer; run "git lfs pull"'],
];

/** A file that has no name from the start, so that no way of ending can leave it behind. */
function openNameless(): number {
  const name = path.join(os.tmpdir(), `epserde-${crypto.randomUUID()}.json`);
  const fd = fs.openSync(name, 'wx+', 0o600);
  fs.unlinkSync(name);
  return fd;
}

async function spool(
  name: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  progress: Progress,
): Promise<number> {
  const fd = openNameless();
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
function* converted(text: JsonText, encoding: Encoding, onFault: () => void): Generator<Buffer> {
  for (let start = encoding.markBytes; start < text.size;) {
    const read = text.read(start, start + CONVERTED_BYTES);
    const whole = read.subarray(0, read.length & ~1);
    const units = (encoding.name === 'utf16be' ? whole.swap16() : whole).toString('utf16le');
    // A piece that ends inside a pair leaves the pair to the next, which begins where this one stops.
    const sound = units.isWellFormed() ? units : units.slice(0, units.search(/\p{Cs}/u));
    if (sound === '') return onFault();
    yield Buffer.from(sound);
    start += 2 * sound.length;
  }
}

async function fromUtf16(raw: JsonText, encoding: Encoding, progress: Progress): Promise<JsonText> {
  let isSound = true;
  const pieces = converted(raw, encoding, () => (isSound = false));
  const text = new JsonText(raw.name, await spool(raw.name, pieces, progress), 0);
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
  if (input === '-') return spool(name, host.stdin, progress);
  const stats = fs.statSync(input);
  if (stats.isDirectory()) throw new UsageError(`${name} is a directory; give a file of JSON`);
  return stats.isFile()
    ? fs.openSync(input, 'r')
    : spool(name, fs.createReadStream(input), progress);
}

/** `input` is a path, or `-`. The caller closes the result. */
export async function openInput(input: string, host: Host, progress: Progress): Promise<JsonText> {
  const name = input === '-' ? 'standard input' : input;
  const fd = await openBytes(input, name, host, progress);
  let isKept = false;
  try {
    const raw = new JsonText(name, fd, 0);
    const head = raw.read(0, HEAD_BYTES).toString('hex');
    const fault = LOOKALIKES.find(([pattern]) => pattern.test(head))?.[1];
    if (fault !== undefined) throw addErrorContext(failure('INVALID_DATA', fault), name);
    const encoding = ENCODINGS.find(([pattern]) => pattern.test(head))?.[1];
    if (encoding !== undefined && encoding.name !== 'utf8')
      return await fromUtf16(raw, encoding, progress);
    isKept = true;
    return new JsonText(name, fd, encoding?.markBytes ?? 0);
  } finally {
    if (!isKept) fs.closeSync(fd);
  }
}
