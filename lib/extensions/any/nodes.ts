// Reads the nodes of `eps.any`. Every number in them is untrusted.
//
// Each node is read with a floor, below which neither it nor its parts may reach: the end of the part
// before it, or else its container's floor. No two parts can then overlap, so a small file cannot hold
// a cycle or a huge value.

import { MAX_STRING_LENGTH, bufferOver, newBuffer } from '#platform';
import { MIN_WINDOW_BYTES, MemorySource } from '../../codec/bytes/source.js';
import { decodeHuge, decodeText, stringTooLong } from '../../codec/read/read-string.js';
import { textOfUnits, viewOf } from '../../support/bytes.js';
import { invalidData } from '../../support/errors.js';
import { allocating } from '../../support/typed-arrays.js';
import { SCALAR_SIZES } from '../../types/description.js';
import { ARRAY_ITEMS, ARRAY_NAMES, type ArrayName, bigintOfHex, viewAs } from '../kinds.js';
import { MAX_UNHASHED_KEYS, NO_SLOTS, checkSlotCount } from '../map/slots.js';

import * as format from './format.js';

export function damaged(): Error {
  return invalidData('the encoding of an eps.any value is broken');
}

/** Where a list's items are: in slots, packed, or in shorter lists that its slots point to. */
export class List {
  count = 0;
  /** The offset and the bytes of each slot or packed number. */
  start = 0;
  width = 0;
  floor = 0;
  /** For packed numbers: what each is divided by, and how many make an item; 0 for single numbers. */
  scale = 0;
  columns = 0;

  get isPacked(): boolean {
    return this.scale > 0;
  }

  get isBranch(): boolean {
    return this.count > format.PAGE_ITEMS;
  }
}

/** A dictionary, a Map or a Set. */
export interface Hashed {
  /** The keys and values in turn, or a Set's members. */
  readonly parts: List;
  readonly partsPerEntry: number;
  readonly size: number;
  /** Empty where the keys are so few that they are searched in order. */
  readonly slots: Uint32Array;
  readonly seed: number;
}

/** Where a typed array's items are. An ArrayBuffer has no `name`. */
export interface Binary {
  readonly name: ArrayName | undefined;
  readonly start: number;
  readonly byteLength: number;
}

const SLOT_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff);

/** Up to here, one Uint8Array serves all the text, and positions are small integers. */
const NEAR_BYTES = 2 ** 30;

/** A word without its kind. */
export function payloadOf(word: number): number {
  return word < 2 ** 31 ? word >> 2 : Math.floor(word / 4);
}

export function isListTag(tag: number): boolean {
  return tag >= format.FLOATS || (tag & 0xe8) === format.ARRAY;
}

export function isObjectTag(tag: number): boolean {
  return (tag & 0xf8) === format.OBJECT;
}

export function isLeafTag(tag: number): boolean {
  return tag < format.ARRAY || (tag >= format.STRING && tag < format.FLOATS);
}

export class Nodes {
  readonly view: DataView;
  readonly size: number;
  /** The start of what `varint` read last. */
  at = 0;
  readonly #near: Uint8Array;

  /** A subclass that has no `words` in memory gives a `view` that stands for them, and overrides the protected methods. */
  constructor(words: BigUint64Array, view: DataView = viewOf(words)) {
    this.view = view;
    this.size = view.byteLength;
    const { buffer, byteOffset, byteLength } = words;
    this.#near = new Uint8Array(buffer, byteOffset, Math.min(byteLength, NEAR_BYTES));
  }

  /** The end of the root node. */
  get rootEnd(): number {
    const zeros = this.size > 0 ? this.view.getUint8(this.size - 1) : 8;
    if (zeros > 7) throw damaged();
    return this.size - 1 - zeros;
  }

  tagAt(end: number, floor: number): number {
    if (end <= floor) throw damaged();
    return this.view.getUint8(end - 1);
  }

  /** Reads the number that ends at `end`. */
  varint(end: number, floor: number): number {
    let at = end;
    let value = 0;
    for (let unit = 1; at > floor && unit <= 2 ** 42; unit *= 0x80) {
      const byte = this.view.getUint8(--at);
      value += (byte & 0x7f) * unit;
      if (byte < 0x80) {
        this.at = at;
        return value;
      }
    }
    throw damaged();
  }

  /** Where so many bytes begin that end where the last varint began. */
  startOf(bytes: number, floor: number): number {
    const start = this.at - bytes;
    if (start < floor) throw damaged();
    return start;
  }

  /** The bytes of each slot of a node. */
  widthOf(tag: number): number {
    const width = (tag & 7) + 1;
    if (width > format.MAX_SLOT_BYTES) throw damaged();
    return width;
  }

  /** The word in a slot. Reading three bytes past it is safe: a varint, a tag and the value's last byte follow. */
  word(at: number, width: number): number {
    const low = this.view.getInt32(at, true);
    if (width < 4) return low & SLOT_MASKS[width]!;
    if (width === 4) return low >>> 0;
    return (low >>> 0) + 2 ** 32 * (this.view.getUint16(at + 4, true) & SLOT_MASKS[width - 4]!);
  }

  /** The word in a slot of a list. A packed list has none, so its items pass for integers. */
  wordIn(list: List, slot: number): number {
    return list.isPacked ? format.INTEGER : this.word(list.start + slot * list.width, list.width);
  }

  packedNumber(at: number, width: number, scale: number): number {
    if (width === 8) return this.view.getFloat64(at, true);
    const unused = 32 - 8 * width;
    const digits = (this.view.getInt32(at, true) << unused) >> unused;
    return scale === 1 ? digits : digits / scale;
  }

  list(end: number, floor: number): List {
    const tag = this.tagAt(end, floor);
    if (!isListTag(tag) || (tag > format.FLOAT_ROWS && tag < format.DECIMALS)) throw damaged();
    const list = new List();
    list.floor = floor;
    let slots = (list.count = this.varint(end - 1, floor));
    if (tag >= format.FLOATS) {
      const isFloats = tag < format.DECIMALS;
      list.width = isFloats ? 8 : (tag & 3) + 1;
      list.scale = isFloats ? 1 : format.POWERS_OF_TEN[(tag >> 2) & 7]!;
      if (isFloats ? tag === format.FLOAT_ROWS : (tag & format.ROWS) !== 0) {
        list.columns = this.varint(this.at, floor);
        if (list.columns === 0 || list.columns > format.MAX_COLUMNS) throw damaged();
        slots *= list.columns;
      }
    } else {
      list.width = this.widthOf(tag);
      if (list.isBranch) slots = Math.ceil(list.count / format.itemsPerPart(list.count));
    }
    // Each item takes a byte at least, so a list cannot claim more than it may allocate.
    if (list.isBranch !== ((tag & 0xf8) === format.BRANCH) || list.count > end - floor)
      throw damaged();
    list.start = this.startOf(slots * list.width, floor);
    return list;
  }

  /** The slots of an object whose key list has just been read, as a page. */
  slotsOfObject(end: number, floor: number, count: number): List {
    const list = new List();
    list.count = count;
    list.floor = floor;
    list.width = this.widthOf(this.tagAt(end, floor));
    list.start = this.startOf(count * list.width, floor);
    return list;
  }

  /** The floor of the part in a slot. */
  floorOf({ start, width, floor }: List, slot: number): number {
    for (let before = slot - 1; before >= 0; before--) {
      const word = this.word(start + before * width, width);
      if ((word & 3) === format.POINTER) return Math.max(floor, start - payloadOf(word));
    }
    return floor;
  }

  /** The list that a slot points to. */
  partAt(list: List, slot: number): List {
    const word = this.wordIn(list, slot);
    if ((word & 3) !== format.POINTER) throw damaged();
    return this.list(list.start - payloadOf(word), this.floorOf(list, slot));
  }

  /** The shorter list in a slot of a branch. */
  partOf(branch: List, slot: number): List {
    const part = this.partAt(branch, slot);
    const items = format.itemsPerPart(branch.count);
    if (part.count !== Math.min(items, branch.count - slot * items)) throw damaged();
    return part;
  }

  /** The page that holds an item, which is then at `position % PAGE_ITEMS` there. */
  pageOf(list: List, position: number): List {
    let page = list;
    for (let rest = position; page.isBranch;) {
      const items = format.itemsPerPart(page.count);
      page = this.partOf(page, Math.floor(rest / items));
      rest %= items;
    }
    return page;
  }

  hashed(tag: number, end: number, floor: number): Hashed {
    if (tag > format.SET) throw damaged();
    const slotCount = this.varint(end - 1, floor);
    const seed = this.varint(this.at, floor);
    const padding = this.varint(this.at, floor);
    const start = this.startOf(4 * slotCount, floor);
    const parts = this.list(start - padding, floor);
    const partsPerEntry = tag === format.SET ? 1 : 2;
    const size = parts.count / partsPerEntry;
    const hasTable = size > MAX_UNHASHED_KEYS;
    if (seed >= 2 ** 32) throw damaged();
    if (!Number.isInteger(size) || (hasTable ? start % 4 : slotCount) !== 0) throw damaged();
    if (hasTable) checkSlotCount(slotCount, size);
    const slots = hasTable ? this.slotsAt(start, slotCount) : NO_SLOTS;
    return { parts, partsPerEntry, size, slots, seed };
  }

  text(start: number, end: number): string {
    if (end <= this.#near.length && end - start <= MIN_WINDOW_BYTES)
      return decodeText(this.#near, this.view, start, end);
    return decodeHuge(this.#bytes(start, end, 3 * MAX_STRING_LENGTH));
  }

  /** A node that has no parts, other than a short string. Typed arrays are views unless `copies`. */
  leaf(tag: number, end: number, floor: number, copies: boolean): unknown {
    if (tag === format.FLOAT || tag === format.DATE) {
      if (end - 9 < floor) throw damaged();
      const number = this.view.getFloat64(end - 9, true);
      return tag === format.DATE ? new Date(number) : number;
    }
    if (tag === format.BINARY) return this.#binary(this.binaryAt(end, floor), copies);
    const extent = this.varint(end - 1, floor);
    const start = this.startOf(extent, floor);
    if (tag === format.STRING) return this.text(start, start + extent);
    if (tag === format.UTF16 && extent % 2 === 0) {
      const bytes = this.#bytes(start, start + extent, 2 * MAX_STRING_LENGTH);
      return textOfUnits(new Uint16Array(bytes.slice().buffer));
    }
    const value =
      tag === format.BIGINT ? bigintOfHex(this.#bytes(start, start + extent, 2 ** 32)) : undefined;
    if (value === undefined) throw damaged();
    return value;
  }

  #bytes(start: number, end: number, limit: number): Uint8Array {
    if (end - start > limit) throw stringTooLong(end - start);
    return this.bytesAt(start, end - start);
  }

  protected bytesAt(start: number, length: number): Uint8Array {
    return new Uint8Array(this.view.buffer, this.view.byteOffset + start, length);
  }

  protected slotsAt(start: number, count: number): Uint32Array {
    return new Uint32Array(this.view.buffer, this.view.byteOffset + start, count);
  }

  /** It may be longer than a Uint8Array can be. */
  protected viewAt(start: number, length: number): DataView {
    return new DataView(this.view.buffer, this.view.byteOffset + start, length);
  }

  binaryAt(end: number, floor: number): Binary {
    const classNumber = this.varint(end - 1, floor);
    const byteLength = this.varint(this.at, floor);
    const start = this.startOf(byteLength, floor);
    const name = ARRAY_NAMES[classNumber];
    const isSound =
      name === undefined
        ? classNumber === format.ARRAY_BUFFER
        : byteLength % SCALAR_SIZES[ARRAY_ITEMS[name]] === 0;
    if (!isSound || start % 8 !== 0) throw damaged();
    return { name, start, byteLength };
  }

  #binary({ name, start, byteLength }: Binary, copies: boolean): unknown {
    const stored = this.viewAt(start, byteLength);
    return allocating(`${name ?? 'an ArrayBuffer'} of ${byteLength} bytes`, () => {
      if (name === undefined)
        return (copies ? undefined : bufferOver(stored)) ?? copyOfBytes(stored);
      return viewAs(name, copies ? new DataView(copyOfBytes(stored)) : stored);
    });
  }
}

function copyOfBytes({ buffer, byteOffset, byteLength }: DataView): ArrayBuffer {
  const copy = newBuffer(byteLength);
  new MemorySource(buffer, byteOffset, byteLength).copy(0, new DataView(copy));
  return copy;
}
