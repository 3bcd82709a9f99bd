// Stores a text in three passes: one checks it, one infers its type, and one writes it.
// As `eps.any` it needs no inference.

import { defineAny } from '../../extensions/any/index.js';
import { inferJsonType } from '../../infer/infer.js';
import { storeAsync } from '../../node/files/store.js';
import { MAX_ANY_DEPTH, MAX_VALUE_DEPTH } from '../../support/limits.js';
import type { Description } from '../../types/description.js';
import { UsageError, namingFile } from '../problems.js';
import type { Progress } from '../progress.js';
import { anyValue } from './any-value.js';
import { cleaningUpOnSignals } from './interruption.js';
import type { InputText } from './input-text.js';
import { type Outline, type Sizes, outline } from './outline.js';
import { PieceReader, Unread } from './piece-reader.js';
import { streamedValue, surveyedValue } from './streamed-value.js';

export interface PackOptions {
  /** What says that the text is NDJSON, and so an array even if it has only one value. */
  readonly linesBy: 'flag' | 'name' | undefined;
  readonly asAny: boolean;
  readonly sizes: Sizes;
  readonly progress: Progress;
}

function rootOf(reader: PieceReader, lines: Outline, { linesBy, sizes }: PackOptions): unknown {
  const { name } = reader.text;
  const { count, pieces } = lines;
  // A name is weak evidence: a failed export leaves an empty file, and plain JSON gets misnamed.
  if (count === 0 && linesBy !== 'flag') throw reader.text.invalid('there is no JSON in it');
  if (count === 1 && linesBy !== 'flag' && !lines.isSequence) {
    const [only] = reader.items(lines, pieces[0]!);
    if (linesBy === undefined) return only;
    if (only instanceof Unread ? only.kind === 'array' : Array.isArray(only)) {
      throw new UsageError(
        `${name} is named as NDJSON, but holds one array; name it .json to store that array, or pass --ndjson to make it the only item`,
      );
    }
  }
  return lines.end - lines.start > sizes.wholeBytes
    ? new Unread(reader, lines)
    : pieces.flatMap((piece) => reader.items(lines, piece));
}

/** Returns the type that it stored. */
export async function pack(
  text: InputText,
  output: string,
  options: PackOptions,
): Promise<Description> {
  const show = (label: string, bytes: number): void =>
    options.progress.update(label, bytes, Math.min(bytes / text.size, 1));
  const reader = new PieceReader(text, options.sizes);
  const beginPass = (label: string): void => {
    let done = 0;
    reader.onRead = (bytes): void => show(label, (done += bytes));
  };

  const { asAny, sizes } = options;
  const passes = asAny ? 2 : 3;
  const onChecked = (offset: number): void => show(`1/${passes} Checking `, offset);
  const lines = outline(text, sizes, onChecked, asAny ? MAX_ANY_DEPTH : MAX_VALUE_DEPTH);
  const root = rootOf(reader, lines, options);
  beginPass('2/3 Inferring');
  const type = asAny ? defineAny() : inferJsonType(surveyedValue(root, sizes.streamedBytes));
  beginPass(`${passes}/${passes} Writing  `);
  await cleaningUpOnSignals(
    (signal) =>
      storeAsync(output, type, asAny ? anyValue(root) : streamedValue(root, type), { signal }),
    () => options.progress.clear(),
  ).catch((error: unknown) => {
    throw namingFile(error, output);
  });
  return type;
}
