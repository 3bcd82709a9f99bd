// Stores a text in three passes: one checks it, one infers its type, and one writes it.
// A text that is stored as `eps.any` skips the second.

import { defineAny } from '../../extensions/any/index.js';
import { inferJsonType } from '../../infer/infer.js';
import { MAX_ANY_DEPTH, MAX_VALUE_DEPTH } from '../../support/limits.js';
import type { Description } from '../../types/description.js';
import { UsageError } from '../problems.js';
import type { Progress } from '../progress.js';
import { anyValue } from './any-value.js';
import type { InputText } from './input-text.js';
import { type Outline, type Sizes, outline } from './outline.js';
import { PieceReader, Unread } from './piece-reader.js';
import { storeOutput } from './store-output.js';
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
  const { asAny, sizes, progress } = options;
  const reader = new PieceReader(text, sizes);
  const passes = asAny ? 2 : 3;
  const onChecked = progress.pass(`1/${passes} Checking `, text.size);
  const lines = outline(text, sizes, onChecked, asAny ? MAX_ANY_DEPTH : MAX_VALUE_DEPTH);
  const root = rootOf(reader, lines, options);
  reader.onRead = progress.passInSteps('2/3 Inferring', text.size);
  const type = asAny ? defineAny() : inferJsonType(surveyedValue(root, sizes.streamedBytes));
  reader.onRead = progress.passInSteps(`${passes}/${passes} Writing  `, text.size);
  const value = asAny ? anyValue(root) : streamedValue(root, type);
  await storeOutput(output, type, value, progress);
  return type;
}
