// Calls any export of the addon with any arguments. It may return or throw a TypeError, and nothing
// else. The seeds are recorded from the library's own calls, so a new export needs no code here.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as twins from './twins.js';

const { addon, eps } = twins.accelerated;
const NAMES = Object.keys(addon).filter((name) => typeof addon[name] === 'function');

// An input is a function's number, a count of arguments, a slot for each, and a pool of bytes.
// A slot is a kind, and either a number or the start and length of a stretch of the pool.
const SLOT_BYTES = 9;

const ARRAYS = [Uint8Array, Int32Array, Uint32Array, Float64Array, Uint16Array, BigUint64Array];
const CONSTANTS = [false, true, undefined, null, 1n, {}, [], Symbol(), new SharedArrayBuffer(8)];
const [INTEGER, DOUBLE, CONSTANT, STRING, MAPPING, HEAP_BUFFER, FIRST_ARRAY] = Array(7).keys();

/** How an array lies: alone in its allocation, one item in, in that of the last array, or nowhere. */
const [, SHIFTED, ALIASED, DETACHED] = Array(4).keys();

const CLOSED_DESCRIPTOR = 2 ** 30;

const mappings = [];
const file = `${addon.route}.eps`;

function bytesOf(slot, pool) {
  const pattern = pool.subarray(slot.readUInt16LE(1));
  return Buffer.allocUnsafeSlow(slot.readUInt16LE(3)).fill(pattern.length > 0 ? pattern : 0);
}

function arrayOf(Kind, slot, pool, earlier) {
  const placing = slot[5] % 16;
  const other =
    placing === ALIASED ? earlier.findLast((one) => one?.buffer?.byteLength) : undefined;
  const { buffer } = other ?? bytesOf(slot, pool);
  const items = Math.floor(buffer.byteLength / Kind.BYTES_PER_ELEMENT);
  const array = new Kind(buffer, 0, items).subarray(placing === SHIFTED ? 1 : 0);
  if (placing === DETACHED) structuredClone(buffer, { transfer: [buffer] });
  return array;
}

function argumentOf(slot, pool, earlier) {
  const kind = slot[0] % (FIRST_ARRAY + ARRAYS.length);
  if (kind === INTEGER) return slot.readUInt32LE(1);
  if (kind === DOUBLE) return slot.readDoubleLE(1);
  if (kind === CONSTANT) return CONSTANTS[slot[1] % CONSTANTS.length];
  if (kind === STRING) return bytesOf(slot, pool).toString('utf16le');
  if (kind === MAPPING) return mappings[slot[1] % mappings.length];
  if (kind === HEAP_BUFFER) return bytesOf(slot, pool).buffer;
  return arrayOf(ARRAYS[kind - FIRST_ARRAY], slot, pool, earlier);
}

function encode(name, args) {
  const pool = [];
  let poolBytes = 0;
  const slots = args.map((value) => {
    const slot = Buffer.alloc(SLOT_BYTES);
    if (typeof value === 'number') {
      slot[0] = value >>> 0 === value ? INTEGER : DOUBLE;
      slot[slot[0] === INTEGER ? 'writeUInt32LE' : 'writeDoubleLE'](value, 1);
    } else if (typeof value === 'string' || ArrayBuffer.isView(value)) {
      const isText = typeof value === 'string';
      const bytes = isText
        ? Buffer.from(value, 'utf16le')
        : Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      slot[0] = isText ? STRING : FIRST_ARRAY + ARRAYS.findIndex((Kind) => value instanceof Kind);
      slot.writeUInt16LE(poolBytes, 1);
      slot.writeUInt16LE(Math.min(bytes.length, 0xffff), 3);
      pool.push(bytes.subarray(0, 1200));
      poolBytes += pool.at(-1).length;
    } else {
      slot.set(value instanceof ArrayBuffer ? [MAPPING] : [CONSTANT, CONSTANTS.indexOf(value)]);
    }
    return slot;
  });
  return Buffer.concat([Buffer.of(NAMES.indexOf(name), args.length), ...slots, ...pool]);
}

/** Calls that are right, but would only take the machine's memory or the fuzzer's time. */
function isWasteful(name, [size], input) {
  if (name === 'mapAnonymous') return typeof size === 'number' && size > 2 ** 21 && size < 2 ** 48;
  return name === 'collect' && input.length !== 100;
}

export function test(input) {
  if (input.length < 2) return;
  const name = NAMES[input[0] % NAMES.length];
  const count = Math.min(input[1] % 20, Math.floor((input.length - 2) / SLOT_BYTES));
  const pool = input.subarray(2 + count * SLOT_BYTES);
  const args = [];
  for (let at = 2; args.length < count; at += SLOT_BYTES) {
    args.push(argumentOf(input.subarray(at, at + SLOT_BYTES), pool, args));
  }
  if (isWasteful(name, args, input)) return;
  // With an open descriptor, it would make files wherever the fuzzer says.
  if (name === 'linkFile' && Number.isInteger(args[0]) && args[0] >= 0)
    args[0] += CLOSED_DESCRIPTOR;
  // It would open whatever the fuzzer names. A bad path stays bad.
  if (name === 'mapPath' && typeof args[0] === 'string' && /^[^\0]+$/.test(args[0])) args[0] = file;
  let result;
  try {
    result = addon[name](...args);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  if (result instanceof ArrayBuffer && mappings.unshift(result) > 4) mappings.pop();
  // Whatever was called, each mapping is either empty or there from end to end.
  for (const buffer of mappings.filter(({ byteLength }) => byteLength > 0)) {
    const bytes = new Uint8Array(buffer);
    assert.ok(bytes[0] + bytes.at(-1) >= 0);
  }
}

async function useMappings() {
  const type = eps.vec(eps.u8);
  type.store(file, new Uint8Array(20_000), { sync: false });
  addon.mapPath(file, new Uint8Array(512), file, 0, false, false);
  // A path in bytes is opened by `node:fs`, and goes to `mapFile`.
  const mapped = type.mmap(Buffer.from(file));
  await mapped.prefetch();
  addon.partOf(mapped.uncase().buffer, 8, 100);
  mapped.close({ detach: true });
  addon.markClosed(type.loadMmap(file).uncase().buffer);
  addon.closedMappings();
  addon.collect(0);
  addon.handleBusErrors();
  addon.linkFile(CLOSED_DESCRIPTOR, Buffer.from('link'));
  addon.liveMappings();
}

/** The first few calls of each export, as inputs. */
async function record() {
  const calls = new Map(NAMES.map((name) => [name, []]));
  // The library keeps this copy of three of the functions.
  const owners = [addon, twins.accelerated.kernels];
  const originals = owners.map((owner) => ({ ...owner }));
  for (const owner of owners) {
    for (const name of NAMES.filter((one) => one in owner)) {
      const original = owner[name];
      owner[name] = (...args) => {
        if (calls.get(name).length < 6) calls.get(name).push(encode(name, args));
        return original(...args);
      };
    }
  }
  twins.seeds.forEach(twins.test);
  await useMappings();
  owners.forEach((owner, i) => Object.assign(owner, originals[i]));
  const unused = NAMES.filter((name) => calls.get(name).length === 0);
  assert.deepEqual(unused, [], 'add work to twins.js that reaches these exports');
  return [...calls.values()].flat();
}

export const seeds = await record();
// It takes the number that the recorded descriptor had.
fs.openSync(file, 'r');
