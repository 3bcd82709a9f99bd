// A second reader of eps.any, which follows docs/format.md and uses nothing of the library. It is
// for small files: it checks each node and hash table, but decodes what is shared anew at each use.
import assert from 'node:assert/strict';

const CLASSES = [
  ...['Uint8', 'Uint16', 'Uint32', 'BigUint64', 'Int8', 'Int16', 'Int32', 'BigInt64'],
  ...['Float32', 'Float64', 'Buffer', 'Uint8Clamped', 'Float16'],
];
const EMPTY_ARRAY = 0xa3;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const range = (length, make) => Array.from({ length }, (_, i) => make(i));
const unzigzag = (z) => (z % 2 === 0 ? z / 2 : -(z + 1) / 2);
const rotate = (x, bits) => (x << bits) | (x >>> (32 - bits));

function halfSipHash(seed, message) {
  const v = Int32Array.of(seed, 0, seed ^ 0x6c796765, 0x74656462);
  const mix = (sum, other, otherBits, sumBits) => {
    v[sum] += v[other];
    v[other] = rotate(v[other], otherBits) ^ v[sum];
    v[sum] = rotate(v[sum], sumBits);
  };
  const round = () => [mix(0, 1, 5, 16), mix(2, 3, 8, 0), mix(0, 3, 7, 0), mix(2, 1, 13, 16)];
  const padded = Buffer.concat([message], message.length - (message.length % 4) + 4);
  padded[padded.length - 1] = message.length;
  for (let at = 0; at < padded.length; at += 4) {
    v[3] ^= padded.readInt32LE(at);
    round();
    v[0] ^= padded.readInt32LE(at);
  }
  v[2] ^= 0xff;
  range(3, round);
  return v[1] ^ v[3];
}

export function hashOfKey(seed, key, position) {
  const hash = (mark, rest) => halfSipHash(seed, Buffer.concat([Buffer.of(...mark), rest]));
  const f64 = (number) => Buffer.from(Float64Array.of(number).buffer);
  if (typeof key === 'string')
    return key.isWellFormed()
      ? hash([], Buffer.from(key))
      : hash([0xff], Buffer.from(key, 'utf16le'));
  if (Number.isNaN(key)) return hash([0xfe], Buffer.from('000000000000f87f', 'hex'));
  if (typeof key === 'number') return hash([0xfe], f64(key === 0 ? 0 : key));
  if (Object(key) === key) return hash([0xfc], f64(position));
  return hash([0xfd], Buffer.from(typeof key === 'bigint' ? key.toString(16) : `${key}`));
}

function checkHashTable(keys, slots, seed) {
  assert.equal(new Set(keys).size, keys.length);
  if (keys.length <= 8) return assert.equal(slots.length, 0);
  const mask = slots.length - 1;
  assert.ok(slots.length > keys.length && (slots.length & mask) === 0);
  assert.equal(slots.filter((slot) => slot !== 0).length, keys.length);
  keys.forEach((key, position) => {
    const hash = hashOfKey(seed, key, position);
    for (let i = 0; slots[(hash + i) & mask] !== ((hash & ~mask) | (position + 1)); i++)
      assert.ok(i < 511 && slots[(hash + i) & mask] !== 0);
  });
}

/** Takes the fields of a node from its end, going no lower than its floor. */
class Backwards {
  constructor(bytes, end, floor) {
    Object.assign(this, { bytes, at: end, floor });
  }

  take(size) {
    this.at -= size;
    assert.ok(this.at >= this.floor);
    return this.bytes.subarray(this.at, this.at + size);
  }

  varint(bytesLeft = 7) {
    assert.ok(bytesLeft > 0);
    const [byte] = this.take(1);
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * this.varint(bytesLeft - 1);
  }

  each(count, width, read) {
    const bytes = this.take(count * width);
    return range(count, (i) => bytes[read](i * width, width));
  }

  /** Each word, or for a pointer the end and the floor of its node. */
  slots(count, tag) {
    assert.ok(tag % 8 < 6);
    let { floor } = this;
    return this.each(count, (tag % 8) + 1, 'readUIntLE').map((word) => {
      if (word % 4 !== 0) return word;
      const place = { end: this.at - word / 4, floor };
      floor = place.end;
      return place;
    });
  }
}

class Reader {
  /** Every tag that was met. */
  tags = new Set();

  constructor(bytes) {
    this.bytes = bytes;
    assert.ok(bytes.length % 8 === 0 && bytes.at(-1) <= 7);
    const [tag, root] = this.open({ end: bytes.length - 1 - bytes.at(-1), floor: 0 });
    assert.ok(tag >> 3 === 0x80 >> 3 && root.varint() === 3);
    const [value, ...tables] = root.slots(3, tag);
    [this.strings, this.keyLists] = tables.map((slot) =>
      (slot === EMPTY_ARRAY ? [] : this.list(slot, 0, { packedOnly: true })).map((end) => {
        assert.ok(Number.isInteger(end) && end <= root.at);
        return { end, floor: 0 };
      }),
    );
    this.value = this.item(value, 0);
  }

  open({ end, floor }) {
    const node = new Backwards(this.bytes, end, floor);
    const [tag] = node.take(1);
    this.tags.add(tag);
    return [tag, node];
  }

  openEntry(table, position) {
    assert.ok(position < table.length);
    return this.open(table[position]);
  }

  /** `depth` counts the containers around the item. */
  item(slot, depth) {
    if (typeof slot === 'number') return this.word(slot);
    const [tag, node] = this.open(slot);
    if (tag < 0x80 || tag >> 4 === 0xa) return leaf(tag, node);
    assert.ok(depth < 1000);
    if (tag >= 0x88 && tag < 0x90) return this.object(tag, node, depth + 1);
    if (tag >= 0x98 && tag <= 0x9a) return this.keyed(tag, node, depth + 1);
    return this.list(slot, depth + 1);
  }

  word(word) {
    const rest = Math.floor(word / 4);
    if (word % 4 === 1) return leafString(...this.openEntry(this.strings, rest));
    assert.ok(word < 2 ** 32);
    if (word % 4 === 2) return unzigzag(rest);
    const [places, digits] = [rest % 8, Math.floor(rest / 8)];
    if (places > 0) return unzigzag(digits) / 10 ** places;
    assert.ok(digits <= 6);
    return [undefined, null, false, true, '', [], {}][digits];
  }

  list(place, depth, { packedOnly = false } = {}) {
    const [tag, node] = this.open(place);
    const count = node.varint();
    assert.equal(count > 256, tag >= 0x90 && tag < 0x98);
    if (count > 256) {
      let size = 256;
      while (size * 256 < count) size *= 256;
      return node.slots(Math.ceil(count / size), tag).flatMap((slot, i) => {
        const part = this.list(slot, depth, { packedOnly });
        assert.equal(part.length, Math.min(size, count - i * size));
        return part;
      });
    }
    if (tag >= 0xb0) return packed(tag, node, count, depth);
    assert.ok(tag >= 0x80 && tag < 0x88 && !packedOnly);
    return node.slots(count, tag).map((slot) => this.item(slot, depth));
  }

  object(tag, node, depth) {
    const [listTag, list] = this.openEntry(this.keyLists, node.varint());
    const count = list.varint();
    assert.ok(listTag >= 0x80 && listTag < 0x88 && count >= 1 && count <= 256);
    const keys = list
      .slots(count, listTag)
      .map((slot) => (typeof slot === 'number' ? this.word(slot) : leafString(...this.open(slot))));
    const values = node.slots(count, tag).map((slot) => this.item(slot, depth));
    return objectOf(keys, values);
  }

  keyed(tag, node, depth) {
    const [slotCount, seed, padding] = range(3, () => node.varint());
    const slots = node.each(slotCount, 4, 'readInt32LE');
    assert.ok(seed < 2 ** 32 && (slotCount === 0 || node.at % 4 === 0));
    const items = this.list({ end: node.at - padding, floor: node.floor }, depth);
    const keys = tag === 0x9a ? items : items.filter((_, i) => i % 2 === 0);
    checkHashTable(keys, slots, seed);
    if (tag === 0x9a) return new Set(keys);
    assert.equal(items.length % 2, 0);
    const values = items.filter((_, i) => i % 2 === 1);
    return tag === 0x98 ? objectOf(keys, values) : new Map(keys.map((key, i) => [key, values[i]]));
  }
}

function objectOf(keys, values) {
  assert.ok(keys.every((key) => typeof key === 'string') && new Set(keys).size === keys.length);
  return Object.fromEntries(keys.map((key, i) => [key, values[i]]));
}

function packed(tag, node, count, depth) {
  assert.ok(tag <= 0xb1 || tag >= 0xc0);
  const hasRows = tag === 0xb1 || tag >= 0xe0;
  const columns = hasRows ? node.varint() : 1;
  assert.ok(columns >= 1 && columns <= 8 && !(hasRows && count > 0 && depth >= 1000));
  const numbers =
    tag < 0xc0
      ? node.each(count * columns, 8, 'readDoubleLE')
      : node
          .each(count * columns, (tag % 4) + 1, 'readIntLE')
          .map((digits) => digits / 10 ** ((tag >> 2) % 8));
  return hasRows ? range(count, (i) => numbers.slice(i * columns, (i + 1) * columns)) : numbers;
}

function leafString(tag, node) {
  if (tag < 0x80) return utf8.decode(node.take(tag));
  const bytes = node.take(node.varint());
  if (tag === 0xa0) return utf8.decode(bytes);
  assert.ok(tag === 0xa1 && bytes.length % 2 === 0);
  return bytes.toString('utf16le');
}

function leaf(tag, node) {
  if (tag === 0xa3) return node.take(8).readDoubleLE();
  if (tag === 0xa4) return new Date(node.take(8).readDoubleLE());
  if (tag === 0xa2) {
    const [, minus, digits] = /^(-?)([\da-f]+)$/.exec(node.take(node.varint()).toString('latin1'));
    return BigInt(`0x${digits}`) * (minus ? -1n : 1n);
  }
  if (tag !== 0xa5) return leafString(tag, node);
  const classNumber = node.varint();
  const { buffer } = Uint8Array.from(node.take(node.varint()));
  assert.equal(node.at % 8, 0);
  if (classNumber === 127) return buffer;
  const name = CLASSES[classNumber];
  return name === 'Buffer' ? Buffer.from(buffer) : new globalThis[`${name}Array`](buffer);
}

/** The value in the bytes of `words`, and the tags that it has. */
export function readAny(bytes) {
  const { value, tags } = new Reader(bytes);
  return { value, tags };
}
