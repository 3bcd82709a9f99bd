import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import v8 from 'node:v8';
import { liveMappings, mapFile } from '#lib/node/mapping/mapping.js';

export const MIB = 2 ** 20;
export const GIB = 2 ** 30;

/** Marks a scenario that reads /proc or counts on sparse files and overcommit. */
export function onLinux(scenario) {
  return Object.assign(scenario, { platform: 'linux' });
}

/** Marks a scenario that QEMU's user mode cannot run: it ignores `madvise`, and is slow at huge mappings. */
export function unemulated(scenario) {
  return Object.assign(onLinux(scenario), { isUnemulated: true });
}

/** Marks a scenario whose process is under this option of `ulimit`. */
export function withLimit(option, bytes, scenario) {
  return Object.assign(onLinux(scenario), { limit: `${option} ${bytes / 1024}` });
}

/** Marks a scenario whose process has shim.cc preloaded. */
export function withShim(scenario) {
  return Object.assign(onLinux(scenario), { needsShim: true });
}

/** How many mappings the shim has seen made, and unmapped. */
export function audit() {
  return JSON.parse(fs.readFileSync('audit', 'utf8'));
}

let files = 0;

/** A sparse file in the scenario's own folder, with 1 as its first byte and 2 as its last. */
export function makeFile(size, baseName = `file-${files++}`) {
  const name = path.resolve(baseName);
  const fd = fs.openSync(name, 'w');
  fs.writeSync(fd, Uint8Array.of(1), 0, 1, 0);
  fs.writeSync(fd, Uint8Array.of(2), 0, 1, size - 1);
  fs.closeSync(fd);
  return { name, size };
}

export function open({ name, size }, options = {}) {
  const fd = fs.openSync(name, 'r');
  try {
    return mapFile(fd, size, options, name);
  } finally {
    fs.closeSync(fd);
  }
}

export function assertMapped(buffer, { size }) {
  assert.equal(buffer?.byteLength, size);
  assert.equal(new Uint8Array(buffer, 0, 1)[0], 1);
  assert.equal(new Uint8Array(buffer, size - 1, 1)[0], 2);
}

/** The kernel's account of a file's mapping, or undefined if the file is not mapped. */
export function kernelView({ name }) {
  const [, text] = fs.readFileSync('/proc/self/smaps', 'utf8').split(`${name}\n`);
  if (text === undefined) return undefined;
  const field = (label) => new RegExp(`^${label}: +(.*)$`, 'm').exec(text)[1];
  return {
    resident: parseInt(field('Rss')) * 1024,
    copied: parseInt(field('Anonymous')) * 1024,
    flags: field('VmFlags').split(' '),
  };
}

/** Collects, and lets finalizers run, until `count` mappings are left, or `spare` more. */
export async function settleAt(count, spare = 0) {
  for (let round = 0; round < 3 || (liveMappings() > count + spare && round < 500); round++) {
    await setTimeout(round < 3 ? 0 : 10);
    globalThis.gc();
  }
  const live = liveMappings();
  assert.ok(live >= count && live <= count + spare, `${live} mappings are left, for ${count}`);
}

export function countFullCollections(work) {
  const profiler = new v8.GCProfiler();
  profiler.start();
  work();
  return profiler.stop().statistics.filter(({ gcType }) => gcType === 'MarkSweepCompact').length;
}

/** Moves a buffer's memory to a new buffer, as a byte stream does; undefined if it is locked. */
export function moveMemory(buffer) {
  let controller;
  const stream = new ReadableStream({ type: 'bytes', start: (given) => (controller = given) });
  try {
    controller.enqueue(new Uint8Array(buffer));
  } catch (error) {
    assert.ok(error instanceof TypeError);
    return undefined;
  }
  return stream
    .getReader()
    .read()
    .then(({ value }) => value.buffer);
}
