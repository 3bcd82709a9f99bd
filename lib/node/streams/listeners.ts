// Takes a store's listeners off a stream again. Some are added by Node's own iterator, which leaves
// them there, so they are found by comparing the stream before and after.

import type { Readable } from 'node:stream';

/** An emitter that is not Node's may have no more than `on`. */
type Stream = Partial<Omit<Readable, typeof Symbol.asyncIterator>>;

type Listening = [event: string | symbol, listener: () => void];

function listenersOf(stream: Stream): Listening[] {
  return (stream.eventNames?.() ?? []).flatMap((event) =>
    stream.rawListeners!(event).map((listener): Listening => [event, listener as () => void]),
  );
}

/** Runs `listen`, and gives a function that removes the listeners that it added. */
export function trackListeners(stream: Stream, listen: () => void): () => void {
  const before = new Set(listenersOf(stream).map(([, listener]) => listener));
  listen();
  const added = listenersOf(stream).filter(([, listener]) => !before.has(listener));
  const remove = (): void => added.forEach((listening) => stream.removeListener!(...listening));
  // A destroyed stream may still emit an error, which would end the process if nobody listened.
  return () => {
    if (!stream.destroyed) remove();
    else if (stream.closed) process.nextTick(remove);
    else stream.once?.('close', remove);
  };
}
