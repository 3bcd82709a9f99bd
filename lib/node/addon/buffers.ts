// The buffers that the addon makes: over a whole mapping, or over a part of one.

import type * as WorkerThreads from 'node:worker_threads';
import { mappedBuffers } from '../../support/footprint.js';
import { BLOCKING, addonInUse } from './addon.js';

function refuseTransfer(): never {
  throw new TypeError('A mapped buffer cannot be transferred; copy it with slice()');
}

const NO_TRANSFER = {
  transfer: { value: refuseTransfer },
  transferToFixedLength: { value: refuseTransfer },
};

/** Records a new mapped buffer, and keeps it from being transferred, which would empty its views. */
export function adopt(buffer: ArrayBuffer | undefined): ArrayBuffer | undefined {
  if (buffer === undefined) return undefined;
  mappedBuffers.add(buffer);
  // Node-API has marked its buffers already. Marking one again would, from Node 24 on, lock it
  // against `detach` too, and only the V8 binary can lift that lock.
  if (addonInUse()?.route === 'v8') workerThreads().markAsUntransferable(buffer);
  // The mark stops `postMessage`, but without that lock it does not stop these methods.
  if ('transfer' in buffer) Object.defineProperties(buffer, NO_TRANSFER);
  return buffer;
}

let workerThreadsModule: typeof WorkerThreads | undefined;

// Loaded late, because it brings Node's streams with it.
function workerThreads(): typeof WorkerThreads {
  return (workerThreadsModule ??= process.getBuiltinModule('node:worker_threads'));
}

/** Node-API's buffers outlast a loop that never yields, unless a collection is asked for. */
const PARTS_PER_COLLECTION = 2 ** 16;

let partsMade = 0;

/**
 * An ArrayBuffer over some bytes of a mapping, which it keeps alive by itself, even past a detach.
 * Undefined for any other bytes.
 */
export function bufferOver({ buffer, byteOffset, byteLength }: DataView): ArrayBuffer | undefined {
  if (!mappedBuffers.has(buffer) || byteOffset === 0 || byteLength === 0) return undefined;
  const addon = addonInUse()!;
  if (addon.route === 'napi' && ++partsMade % PARTS_PER_COLLECTION === 0) addon.collect(BLOCKING);
  return adopt(addon.partOf(buffer as ArrayBuffer, byteOffset, byteLength));
}
