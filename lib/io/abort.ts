// Many calls may share one signal, and Node warns of a leak at its eleventh listener. So they share
// one listener too.

const waiting = new WeakMap<AbortSignal, Set<() => void>>();

function tellAll(this: AbortSignal): void {
  for (const listener of waiting.get(this)!) listener();
}

/** Calls `listener` at an abort, until the function that it returns is called. */
export function listenForAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = waiting.get(signal) ?? new Set();
  waiting.set(signal, listeners.add(listener));
  // Adding the same function again does nothing.
  signal.addEventListener('abort', tellAll);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) signal.removeEventListener('abort', tellAll);
  };
}
