// Uses the whole of a value, in constant memory, and sums it up. A full copy and an ε-copy of one
// value have the same digest, in whatever order they are gone through.
import { crc32 } from 'node:zlib';
import { Seq } from 'epserde';

/** A sux structure of items that take no bytes may claim any length. */
const MAX_STRUCTURE_ITEMS = 2000;

function mix(path, step) {
  let hash = path;
  // A shared string may be long, and be used so often that this loop would pass for a hang.
  const whole = String(step);
  const text = whole.length > 1000 ? `${whole.length} ${crc32(whole)}` : whole;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + 1;
}

function* numbered(items, most = Infinity) {
  let i = 0;
  for (const item of items) {
    if (i === most) return;
    yield [i++, item];
  }
}

function* backwards(list) {
  for (let i = list.length - 1; i >= 0; i--) yield [i, list.at(i)];
}

function* properties(object) {
  for (const key of Object.keys(object)) yield [key, object[key]];
}

function* lookedUp(collection) {
  for (const key of collection.keys()) {
    if (!collection.has(key)) yield 'missing';
    else yield collection.get === undefined ? key : [key, collection.get(key)];
  }
}

function* structureItems(structure) {
  if (structure.keyType !== undefined) {
    const query = structure.getBig ?? structure.has ?? structure.indexOf;
    const keys = structure.keyType === 'str' ? ['', 'a', 'ab', 'c', 'z'] : [0, 1, 7, 28, 63];
    return yield* numbered(keys.map((key) => query.call(structure, key)));
  }
  const get = structure.getBig ?? structure.get;
  for (let i = 0; i < Math.min(structure.length, MAX_STRUCTURE_ITEMS); i++)
    yield [i, get.call(structure, i)];
}

/** The `[step, part]` pairs of a container; `undefined` for anything else. */
function partsOf(value, byLookUp) {
  if (typeof value !== 'object' || value === null) return undefined;
  if (value instanceof Date || value instanceof ArrayBuffer || ArrayBuffer.isView(value))
    return undefined;
  if (value instanceof Seq || Array.isArray(value))
    return byLookUp ? backwards(value) : numbered(value);
  if (Object.getPrototypeOf(value) === Object.prototype) return properties(value);
  if (value.keys !== undefined) return numbered(byLookUp ? lookedUp(value) : value);
  return structureItems(value);
}

function leafText(value) {
  if (value instanceof Date) return `Date ${value.getTime()}`;
  if (value instanceof ArrayBuffer) return `ArrayBuffer ${crc32(new Uint8Array(value))}`;
  if (Object.is(value, -0)) return 'number -0';
  if (!ArrayBuffer.isView(value)) return `${typeof value} ${value}`;
  return `${value.constructor.name} ${crc32(value)}`;
}

/** Goes through lists by iteration, or else from their ends by position, and maps by key. */
export function digest(root, { byLookUp = false } = {}) {
  let sum = 0;
  const frames = [{ path: 0, parts: numbered([root]) }];
  while (frames.length > 0) {
    const { path: parent, parts } = frames.at(-1);
    const { done, value: pair } = parts.next();
    if (done) {
      frames.pop();
      continue;
    }
    const path = mix(parent, pair[0]);
    const inner = partsOf(pair[1], byLookUp);
    if (inner !== undefined) frames.push({ path, parts: inner });
    sum = (sum + mix(path, inner === undefined ? leafText(pair[1]) : 'container')) | 0;
  }
  return sum;
}
