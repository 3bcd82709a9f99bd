// Finds the batches of Arrow's IPC formats: a stream is a series of messages, and a file adds a footer
// that says where they are. apache-arrow's reader is not used, since it trusts every size in its
// input, holds a whole file in memory, and decompresses nothing by itself.

import { type ArrowData, damagedArrow } from '../../../arrow/from/data.js';
import { MAX_PIECE_BYTES } from '../../../support/typed-arrays.js';
import type { InputFile } from '../input-file.js';
import { checkBufferSize, readBatch } from './batch.js';
import { FlatTable } from './flatbuffer.js';
import { type Schema, readSchema } from './schema.js';

const FILE_MAGIC = 'ARROW1';

const MESSAGE = { kind: 1, header: 2, bodyLength: 3 };
const KIND = { schema: 1, dictionary: 2, batch: 3 };
const DICTIONARY_BATCH = { id: 0, data: 1, isDelta: 2 };
const FOOTER = { schema: 1, dictionaries: 2, batches: 3 };
const BLOCK_BYTES = 24;

interface Message {
  readonly kind: number;
  readonly header: FlatTable;
  readonly bodyStart: number;
  readonly end: number;
}

/** A stream begins with -1, as no text does. */
export function isArrow(file: InputFile): boolean {
  const head = file.read(0, FILE_MAGIC.length).toString('latin1');
  return head === FILE_MAGIC || head.startsWith('\xff\xff\xff\xff');
}

export class ArrowMessages {
  readonly schema: Schema;
  readonly #file: InputFile;
  readonly #footer: FlatTable | undefined;

  constructor(file: InputFile) {
    this.#file = file;
    if (file.read(0, FILE_MAGIC.length).toString() === FILE_MAGIC) {
      this.#footer = this.#readFooter();
      this.schema = readSchema(this.#footer.requiredTable(FOOTER.schema));
    } else {
      const first = this.#messageAt(0);
      if (first?.kind !== KIND.schema) throw damagedArrow();
      this.schema = readSchema(first.header);
    }
  }

  /** `onRead` is called with the offset at which each batch ends. */
  *batches(onRead: (offset: number) => void): Generator<ArrowData, void> {
    const types = this.schema.fields.map(({ type }) => type);
    const dictionaries = new Map<number, ArrowData['dictionary']>();
    const messages = this.#footer ? this.#listed(this.#footer) : this.#inSeries();
    for (const { kind, header, bodyStart, end } of messages) {
      const body = this.#read(bodyStart, end);
      if (kind === KIND.batch) {
        yield readBatch(header, body, types, dictionaries);
        onRead(end);
        continue;
      }
      const id = header.integer(DICTIONARY_BATCH.id, 8);
      const type = this.schema.dictionaries.get(id);
      if (kind !== KIND.dictionary || type === undefined) throw damagedArrow();
      const isDelta = header.integer(DICTIONARY_BATCH.isDelta, 1) !== 0;
      // Only a stream may replace a dictionary.
      if (!isDelta && this.#footer && dictionaries.has(id)) throw damagedArrow();
      const data = header.requiredTable(DICTIONARY_BATCH.data);
      const { children } = readBatch(data, body, [type], dictionaries);
      const earlier = (isDelta && dictionaries.get(id)?.data) || [];
      dictionaries.set(id, { data: [...earlier, ...children] });
    }
  }

  #cutShort(): Error {
    return this.#file.invalid('the Arrow data is cut short or damaged; get the whole of it');
  }

  /** The bytes are aligned for any typed array. */
  #read(start: number, end: number): Buffer {
    if (start < 0 || end < start || end > this.#file.size) throw this.#cutShort();
    checkBufferSize(end - start);
    const bytes = Buffer.allocUnsafeSlow(end - start);
    for (let at = start; at < end; at += MAX_PIECE_BYTES)
      this.#file.read(at, Math.min(end, at + MAX_PIECE_BYTES), bytes.subarray(at - start));
    return bytes;
  }

  /** The file ends in the footer, its length and the magic again. */
  #readFooter(): FlatTable {
    const end = this.#file.size - FILE_MAGIC.length - 4;
    const tail = this.#read(end, this.#file.size);
    if (tail.toString('latin1', 4) !== FILE_MAGIC) throw this.#cutShort();
    return new FlatTable(this.#read(end - tail.readInt32LE(), end));
  }

  /** `undefined` at the mark that ends a stream. */
  #messageAt(offset: number): Message | undefined {
    // Since Arrow 0.15, a -1 comes before the length.
    const start = offset + (this.#read(offset, offset + 4).readInt32LE() === -1 ? 8 : 4);
    const bodyStart = start + this.#read(start - 4, start).readInt32LE();
    if (bodyStart === start) return undefined;
    const message = new FlatTable(this.#read(start, bodyStart));
    const end = bodyStart + message.integer(MESSAGE.bodyLength, 8);
    if (end < bodyStart) throw damagedArrow();
    const header = message.requiredTable(MESSAGE.header);
    return { kind: message.integer(MESSAGE.kind, 1), header, bodyStart, end };
  }

  *#listed(footer: FlatTable): Generator<Message, void> {
    for (const [list, kind] of [
      [FOOTER.dictionaries, KIND.dictionary],
      [FOOTER.batches, KIND.batch],
    ] as const) {
      for (const offset of footer.counts(list, BLOCK_BYTES)) {
        const message = this.#messageAt(offset);
        if (message?.kind !== kind) throw damagedArrow();
        yield message;
      }
    }
  }

  /** A stream may end after any message, with no mark. */
  *#inSeries(): Generator<Message, void> {
    const { size } = this.#file;
    for (let offset = this.#messageAt(0)!.end; offset !== size;) {
      const message = this.#messageAt(offset);
      if (message === undefined) {
        if (offset + 8 === size) return;
        throw this.#file.invalid(
          `other data follows the end of the Arrow stream at byte ${offset}`,
        );
      }
      yield message;
      offset = message.end;
    }
  }
}
