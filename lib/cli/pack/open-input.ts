// Opens the input of pack, whatever its format. A pipe or a gzip is first copied to a plain file.

import fs from 'node:fs';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { findLookalike } from '../../format/explain/lookalikes.js';
import { UsageError } from '../problems.js';
import type { Progress } from '../progress.js';
import type { Host } from '../terminal.js';
import { InputFile, temporaryCopy } from './input-file.js';

const HEAD_BYTES = 32;
const UNZIPPED_CHUNK_BYTES = 2 ** 18;

/** Log services gzip what is gzipped already. There is a limit since a gzip can hold itself. */
const MAX_GZIP_LAYERS = 4;

function compressed(format: string, command: string): string {
  return `this is compressed with ${format}; try "${command} -c FILE | epserde pack - OUTPUT"`;
}

function foreign(format: string): string {
  return `this is a ${format} file, which pack does not read; export it as Arrow or CSV`;
}

/** What to say of a file that pack cannot read, by its name in lookalikes.ts. */
const ADVICE: Readonly<Record<string, string>> = {
  gzip: `this is gzipped more than ${MAX_GZIP_LAYERS} times over; gunzip it first`,
  zstd: compressed('zstd', 'unzstd'),
  xz: compressed('xz', 'unxz'),
  bzip2: compressed('bzip2', 'bunzip2'),
  Parquet: foreign('Parquet'),
  SQLite: foreign('SQLite'),
  NumPy: foreign('NumPy'),
  zip: 'this is a zip archive; extract the JSON first, or save a workbook as CSV',
  epserde: 'this is an ε-serde file already; the JSON comes first',
  lfs: 'this looks like a Git LFS pointer; run "git lfs pull"',
};

/** The name that tells a file's format: `rows.ndjson` for `rows.ndjson.gz`. */
export function withoutGzipExtension(name: string): string {
  return name.replace(/(?:\.gz|\.gzip)+$/i, '');
}

function lookalikeOf(file: InputFile): string {
  const head = file.read(0, HEAD_BYTES);
  const name = findLookalike(head)?.name ?? '';
  // The header of a CSV may begin with the letters that mark Parquet.
  return name === 'Parquet' && !/[^\t\n\r -\xff]/.test(head.toString('latin1')) ? '' : name;
}

async function* unzipped(file: InputFile, progress: Progress): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: UNZIPPED_CHUNK_BYTES });
  // An error of either stream comes out of the loop below.
  pipeline(Readable.from(file.chunks(), { objectMode: false }), gunzip, (): void => {});
  let size = 0;
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      progress.update('Unzipping', (size += chunk.length), gunzip.bytesWritten / file.size);
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw file.invalid('the gzip is cut short; get the whole of it');
    throw code === 'Z_DATA_ERROR' ? file.invalid(`the gzip is damaged: ${message}`) : error;
  }
  // Node takes a zero after a member for padding, and would drop the rest in silence.
  for (const rest of file.chunks(gunzip.bytesWritten))
    if (rest.some((byte) => byte !== 0))
      throw file.invalid(`the gzip is damaged: other data follows at byte ${gunzip.bytesWritten}`);
}

async function openBytes(input: string, host: Host, progress: Progress): Promise<InputFile> {
  const onCopied = (bytes: number): void => progress.update('Reading', bytes);
  if (input === '-') return temporaryCopy('standard input', host.stdin, onCopied);
  const stats = fs.statSync(input);
  if (stats.isDirectory()) throw new UsageError(`${input} is a directory; give a file`);
  if (stats.isFile()) return new InputFile(input, fs.openSync(input, 'r'));
  return temporaryCopy(input, fs.createReadStream(input), onCopied);
}

/** The decompressed bytes of `input`, which is a path or `-`. The caller closes the result. */
export async function openInput(input: string, host: Host, progress: Progress): Promise<InputFile> {
  let file = await openBytes(input, host, progress);
  try {
    for (let layer = 0; layer < MAX_GZIP_LAYERS && lookalikeOf(file) === 'gzip'; layer++) {
      const inner = await temporaryCopy(file.name, unzipped(file, progress), (): void => {});
      file.close();
      file = inner;
    }
    const advice = ADVICE[lookalikeOf(file)];
    if (advice !== undefined) throw file.invalid(advice);
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}
