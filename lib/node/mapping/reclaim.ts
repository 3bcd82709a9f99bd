// A mapping is unmapped when its buffer is collected. V8 sees that buffer as a small object and is in
// no hurry, while the mapping holds resident pages and, if its file was deleted, space on the disk.
// The rule: when mappings hold too much or for too long, ask for a collection. Both allowances grow
// with the heap, as the cost of collecting it does.

import { readFileSync } from 'node:fs';
import type * as Timers from 'node:timers';
import { type Addon, BACKGROUND, BLOCKING, YOUNG, addonInUse } from '../addon/addon.js';

const MIB = 2 ** 20;

/** Too much: growth of resident memory, for a young collection and for one of the whole heap. */
const YOUNG_GROWTH = 128 * MIB;
const OLD_GROWTH = 1024 * MIB;

/** Reading the size of memory takes as long as an open, so a run of opens does it seldom. */
const MEMORY_CHECK_MS = 4;

/** Too long: the wait after a close. It doubles while a closed mapping stays reachable. */
const MIN_WAIT_MS = 200;
const WAIT_MS_PER_HEAP_MIB = 10;
const MAX_WAIT_MS = 60_000;

const now = (): number => 1000 * process.uptime();

let nextMemoryCheck = 0;
let mappedSinceYoung = 0;
let lowestSinceYoung = Infinity;
let lowestSinceOld = Infinity;

interface DiskCheck {
  readonly time: number;
  readonly wait: number;
  /** False for the first check after a close, which further closes must not put off. */
  readonly isRepeat: boolean;
  readonly timer: NodeJS.Timeout;
}

let nextDiskCheck: DiskCheck | undefined;

function memoryUsage(): NodeJS.MemoryUsage | undefined {
  try {
    return process.memoryUsage();
  } catch {
    // There is no /proc, or no descriptor left to read it with.
    return undefined;
  }
}

function checkMemory(addon: Addon): void {
  const usage = memoryUsage();
  if (usage === undefined) return;
  const { rss, heapTotal } = usage;
  // V8 sees to the growth of its own heap.
  const resident = rss - heapTotal;
  lowestSinceYoung = Math.min(lowestSinceYoung, resident);
  lowestSinceOld = Math.min(lowestSinceOld, resident);
  // Growth beyond the size of the new mappings has some other cause.
  if (Math.min(resident - lowestSinceYoung, mappedSinceYoung) < YOUNG_GROWTH) return;
  const hasDoubled = resident - lowestSinceOld >= Math.max(OLD_GROWTH, lowestSinceOld + heapTotal);
  addon.collect(hasDoubled ? BACKGROUND : YOUNG);
  mappedSinceYoung = 0;
  lowestSinceYoung = resident;
  if (hasDoubled) lowestSinceOld = resident;
}

/** Only Linux can rule it out. Our mappings are private and writable, and start with their file. */
function mayMapDeletedFile(): boolean {
  try {
    return / rw-p 0+ .* \(deleted\)$/m.test(readFileSync('/proc/self/maps', 'latin1'));
  } catch {
    return true;
  }
}

/** A collection in the background needs the event loop, or much allocation, in order to finish. */
let awaitsTurn = false;

function collectForDisk(addon: Addon): void {
  if (awaitsTurn) return addon.collect(BLOCKING);
  awaitsTurn = true;
  timers().setImmediate(() => (awaitsTurn = false));
  addon.collect(BACKGROUND);
}

function checkDisk(addon: Addon): void {
  const { wait } = nextDiskCheck!;
  if (addon.closedMappings() === 0) return cancelDiskCheck();
  if (mayMapDeletedFile()) collectForDisk(addon);
  scheduleDiskCheck(addon, wait);
}

// The global timers may be a test runner's or a simulated browser's.
const timers = (): typeof Timers => process.getBuiltinModule('node:timers');

function cancelDiskCheck(): void {
  timers().clearTimeout(nextDiskCheck?.timer);
  nextDiskCheck = undefined;
}

function scheduleDiskCheck(addon: Addon, lastWait: number): void {
  cancelDiskCheck();
  const forHeap = (WAIT_MS_PER_HEAP_MIB * (memoryUsage()?.heapUsed ?? 0)) / MIB;
  const wait = Math.min(Math.max(MIN_WAIT_MS, forHeap, 2 * lastWait), MAX_WAIT_MS);
  const timer = timers().setTimeout(checkDisk, wait, addon).unref();
  nextDiskCheck = { time: now() + wait, wait, isRepeat: lastWait > 0, timer };
}

/** Applies the rule before each mapping, since the event loop may never turn. */
export function reclaimBeforeMapping(addon: Addon): void {
  const time = now();
  if (mappedSinceYoung > 0 && time >= nextMemoryCheck) {
    nextMemoryCheck = time + MEMORY_CHECK_MS;
    checkMemory(addon);
  }
  reclaimIfDue();
}

export function countMapping(size: number): void {
  mappedSinceYoung += size;
}

/** Does the timer's work if that is overdue. Every open and every store calls it. */
export function reclaimIfDue(): void {
  if (nextDiskCheck !== undefined && now() >= nextDiskCheck.time) checkDisk(addonInUse()!);
}

/** Starts the wait for a buffer that its owner has closed. Does nothing unless it maps a file. */
export function reclaimAfterClose(buffer: ArrayBuffer): void {
  const addon = addonInUse();
  if (addon?.markClosed(buffer) && nextDiskCheck?.isRepeat !== false) scheduleDiskCheck(addon, 0);
}

/** Frees the disk space of closed files at once, and says whether it may have found any. */
export function reclaimDiskSpace(): boolean {
  const addon = addonInUse();
  // After a recent close, a collection may have freed the space since the write failed.
  if (!addon?.closedMappings() || !mayMapDeletedFile()) return nextDiskCheck !== undefined;
  addon.collect(BLOCKING);
  return true;
}

/** Unmaps at once what this thread can no longer reach. It pauses for a full collection. */
export function unmapDropped(): void {
  const addon = addonInUse();
  if (addon !== undefined && addon.liveMappings() > 0) addon.collect(BLOCKING);
}
