// An input that is text, as UTF-8. UTF-16 is first converted to a temporary file.

import { type EpserdeError, failure, addErrorContext } from '../../support/errors.js';
import type { Progress } from '../progress.js';
import { InputFile, temporaryCopy } from './input-file.js';

const [LF, CR] = [0x0a, 0x0d];
const HEAD_BYTES = 8;
const CONVERTED_BYTES = 2 ** 20;

interface Charset {
  readonly name: 'utf8' | 'utf16le' | 'utf16be';
  readonly markBytes: number;
}

/** By the first bytes, in hex. With no mark, zeros give UTF-16 away if the text begins in ASCII. */
const CHARSETS: readonly (readonly [RegExp, Charset])[] = [
  [/^efbbbf/, { name: 'utf8', markBytes: 3 }],
  [/^fffe/, { name: 'utf16le', markBytes: 2 }],
  [/^feff/, { name: 'utf16be', markBytes: 2 }],
  [/^[0-7].00/, { name: 'utf16le', markBytes: 0 }],
  [/^00(?!00)[0-7]./, { name: 'utf16be', markBytes: 0 }],
];

const UTF_32 = /^(?:fffe0000|0000feff|000000[0-7].000000|[0-7].000000)/;

export class InputText extends InputFile {
  /** The offset after any byte-order mark. */
  readonly start: number;

  constructor(name: string, fd: number, start: number) {
    super(name, fd);
    this.start = start;
  }

  /** Both count from 1, and a column is a code point. Only an error needs this, so it reads anew. */
  positionOf(offset: number): { line: number; column: number } {
    let [line, column, previous] = [1, 1, 0];
    for (const bytes of this.chunks(this.start, offset)) {
      for (let i = 0; i < bytes.length; i++) {
        const byte = bytes[i]!;
        if (byte === CR || (byte === LF && previous !== CR)) line++;
        if (byte === CR || byte === LF) column = 1;
        else if ((byte & 0xc0) !== 0x80) column++;
        previous = byte;
      }
    }
    return { line, column };
  }

  errorAt(
    offset: number,
    fault: string,
    cause: 'INVALID_DATA' | 'LIMIT' = 'INVALID_DATA',
  ): EpserdeError {
    const { line, column } = this.positionOf(offset);
    return addErrorContext(failure(cause, `line ${line}, column ${column}: ${fault}`), this.name);
  }
}

/** UTF-16 as UTF-8, up to its first fault, which is passed to `onFault`. */
function* converted(file: InputFile, charset: Charset, onFault: () => void): Generator<Buffer> {
  for (let start = charset.markBytes; start < file.size;) {
    const read = file.read(start, start + CONVERTED_BYTES);
    const whole = read.subarray(0, read.length & ~1);
    const units = (charset.name === 'utf16be' ? whole.swap16() : whole).toString('utf16le');
    // A piece that ends inside a pair leaves the pair to the next, which begins where this one stops.
    const sound = units.isWellFormed() ? units : units.slice(0, units.search(/\p{Cs}/u));
    if (sound === '') return onFault();
    yield Buffer.from(sound);
    start += 2 * sound.length;
  }
}

async function fromUtf16(
  file: InputFile,
  charset: Charset,
  progress: Progress,
): Promise<InputText> {
  let isSound = true;
  const pieces = converted(file, charset, () => (isSound = false));
  const copy = await temporaryCopy(file.name, pieces, (bytes) => progress.update('Reading', bytes));
  const text = new InputText(copy.name, copy.fd, 0);
  if (isSound) return text;
  const error = text.errorAt(text.size, 'the text is not valid UTF-16 here');
  text.close();
  throw error;
}

/** Takes `file` over, even if it throws: the caller closes only the result. */
export async function asText(file: InputFile, progress: Progress): Promise<InputText> {
  let isKept = false;
  try {
    const hex = file.read(0, HEAD_BYTES).toString('hex');
    if (UTF_32.test(hex)) throw file.invalid('this is UTF-32; save it as UTF-8');
    const charset = CHARSETS.find(([pattern]) => pattern.test(hex))?.[1];
    if (charset !== undefined && charset.name !== 'utf8')
      return await fromUtf16(file, charset, progress);
    isKept = true;
    return new InputText(file.name, file.fd, charset?.markBytes ?? 0);
  } finally {
    if (!isKept) file.close();
  }
}
