// An open remote file: its blocks, and the type that it is bound to.

import { MIN_WINDOW_BYTES } from '../codec/bytes/source.js';
import { type Binding, type TypeFinder, bind } from '../format/bind.js';
import { OpenSource } from '../format/open.js';
import {
  EpserdeError,
  type PathStep,
  addErrorContext,
  invalidData,
  prependStep,
} from '../support/errors.js';
import { Blocks } from './blocks.js';
import type { Connection } from './fetch/connection.js';
import type { Part } from './parts/part.js';
import { Place, RemoteBody } from './parts/place.js';
import { partAt } from './parts/typed.js';
import { Reading } from './reading.js';

/** A step of the path in an error: a key, or the bounds of a slice. */
export type Label = PathStep | readonly [start: number, end: number];

function prependLabel(path: string, label: Label): string {
  if (typeof label !== 'object') return prependStep(label, path);
  // Any position stands for the slice, so that the rest is joined to it in the usual way.
  const bounds = label.map((bound) => (bound === Infinity ? '' : bound));
  return prependStep(0, path).replace('0', bounds.join(':'));
}

/** Completes an error on its way out. Calls that shared a request share its error, so each gets a copy. */
export function explained(
  error: unknown,
  { name, signal }: Connection,
  path: readonly Label[] = [],
): unknown {
  if (signal?.aborted) return signal.reason;
  if (!(error instanceof EpserdeError)) return error;
  const own = new EpserdeError(error.code, error.message);
  const field = path.reduceRight(prependLabel, error.field ?? '');
  if (field !== '') own.field = field;
  return addErrorContext(own, name);
}

export class OpenFile {
  readonly blocks: Blocks;
  readonly #binding: Binding;

  private constructor(blocks: Blocks, binding: Binding) {
    this.blocks = blocks;
    this.#binding = binding;
  }

  static async open(
    connection: Connection,
    cacheBytes: number,
    finder: TypeFinder,
    evolve: unknown,
  ): Promise<OpenFile> {
    try {
      return await OpenFile.over(await Blocks.open(connection, cacheBytes), finder, evolve);
    } catch (error) {
      throw explained(error, connection);
    }
  }

  static async over(blocks: Blocks, finder: TypeFinder, evolve?: unknown): Promise<OpenFile> {
    const reading = new Reading(blocks);
    // These came with the first request, and a reader that missed them would ask for more.
    await reading.pin(0, Math.min(MIN_WINDOW_BYTES, reading.size));
    const binding = await reading.run(() => {
      const opened = new OpenSource(reading);
      if (opened.trailer === undefined)
        throw invalidData('the trailer was written for another header');
      return bind(opened, finder, evolve);
    });
    return new OpenFile(blocks, binding);
  }

  /** The whole value, in a reading of its own. */
  root(reading: Reading = new Reading(this.blocks.forCall())): Promise<Part> {
    const { shape, start, trailer } = this.#binding;
    const body = new RemoteBody(reading, trailer!);
    return partAt(new Place(body, shape, start, trailer!.bodyEnd));
  }
}
