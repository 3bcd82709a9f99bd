// A dropped mapping keeps its pages and page tables until its buffer is collected, and the runtime,
// which sees only a small object, is in no hurry. So opens watch the process's resident memory.

import { type Addon, addonInUse } from '../addon/addon.js';

const YOUNG_COLLECTION = 0;
const GRADUAL_COLLECTION = 1;
const FULL_COLLECTION = 2;

/** The growth after which young buffers are collected. */
const YOUNG_GROWTH = 2 ** 27;

/** The least growth after which old ones are. Memory must also double, which bounds the cost. */
const OLD_GROWTH = 2 ** 30;

// Asking the system takes half as long as an open, so it is asked less often while growth is slow.
const GROWTH_BETWEEN_LOOKS = YOUNG_GROWTH / 4;
const MOST_OPENS_BETWEEN_LOOKS = 64;
const MOST_MILLISECONDS_BETWEEN_LOOKS = 10;

let lastLook = { time: 0, resident: 0 };
let opensSinceLook = 0;
let opensBetweenLooks = 1;
let mappedSinceYoung = 0;
let lowestSinceYoung = Infinity;
let lowestSinceOld = Infinity;

function memoryUsage(): NodeJS.MemoryUsage | undefined {
  try {
    return process.memoryUsage();
  } catch {
    // There is no /proc, or no descriptor left to read it with.
    return undefined;
  }
}

function planNextLook(time: number, resident: number): void {
  const growth = resident - lastLook.resident;
  const factor = growth > GROWTH_BETWEEN_LOOKS / 2 ? GROWTH_BETWEEN_LOOKS / growth : 2;
  opensBetweenLooks = Math.min(Math.floor(opensSinceLook * factor), MOST_OPENS_BETWEEN_LOOKS);
  opensSinceLook = 0;
  lastLook = { time, resident };
}

function collectIfGrown(addon: Addon, resident: number, heap: number): void {
  lowestSinceYoung = Math.min(lowestSinceYoung, resident);
  lowestSinceOld = Math.min(lowestSinceOld, resident);
  // Growth beyond the size of the files has some other cause.
  if (Math.min(resident - lowestSinceYoung, mappedSinceYoung) < YOUNG_GROWTH) return;
  const isOldDue = resident - lowestSinceOld >= Math.max(OLD_GROWTH, lowestSinceOld + heap);
  addon.collect(isOldDue ? GRADUAL_COLLECTION : YOUNG_COLLECTION);
  mappedSinceYoung = 0;
  lowestSinceYoung = resident;
  if (isOldDue) lowestSinceOld = resident;
}

/** Unmaps at once what this thread can no longer reach. It pauses for a full collection. */
export function unmapDropped(): void {
  const addon = addonInUse();
  if (addon !== undefined && addon.liveMappings() > 0) addon.collect(FULL_COLLECTION);
}

/** To be called before a file of this size is mapped. */
export function limitResidency(addon: Addon, size: number): void {
  const time = Date.now();
  const isLookDue =
    ++opensSinceLook >= opensBetweenLooks ||
    Math.abs(time - lastLook.time) >= MOST_MILLISECONDS_BETWEEN_LOOKS;
  const usage = isLookDue && mappedSinceYoung > 0 ? memoryUsage() : undefined;
  if (usage !== undefined) {
    // V8 sees to the growth of its own heap.
    const resident = usage.rss - usage.heapTotal;
    planNextLook(time, resident);
    collectIfGrown(addon, resident, usage.heapTotal);
  }
  mappedSinceYoung += size;
}
