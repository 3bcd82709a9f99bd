import { inspectList } from '#platform';
import {
  EpserdeError,
  addErrorContext,
  failure,
  isFailure,
  withErrorContext,
} from '../../support/errors.js';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import { INSPECT, type InspectArguments } from '../../support/inspect.js';
import { MAX_ARRAY_LENGTH, MAX_EMPTY_VALUES } from '../../support/limits.js';
import { OWN_TYPE } from '../../support/marks.js';
import { forwardToOriginal, markOriginal, tagClass } from '../../support/originals.js';
import type { Description } from '../../types/description.js';
import type { StructureType, VersionedType } from '../versions/versioned-type.js';

/** Takes the items of a structure one at a time. */
export interface Builder<Item, Built> {
  /** Adds an item. One that is refused leaves the builder as it was. */
  push(item: Item): void;
  /** The structure of the items so far. */
  build(): Built;
}

/** What all the succinct structures have. */
export abstract class Structure {
  #origin: VersionedType | undefined;

  /** @internal */
  constructor() {
    markOriginal(this);
  }

  /** The number of items. */
  abstract readonly length: number;

  /** The items in order. */
  abstract [Symbol.iterator](): Iterator<unknown>;

  /** A copy on the heap, which stays when the file is closed. */
  abstract clone(): Structure;

  /** Makes `JSON.stringify` print the items. */
  toJSON(): unknown[] {
    const limit = this.takesNoRoom?.() ? MAX_EMPTY_VALUES : MAX_ARRAY_LENGTH;
    if (this.length <= limit) return Array.from(this);
    throw addErrorContext(
      failure(
        'LIMIT',
        `${this.length} items are past the limit of ${limit} for one array; iterate over them`,
      ),
    );
  }

  /** @internal Whether the items take no bytes, so that no file's size bounds their number. */
  takesNoRoom?(): boolean;

  /** The type that it was read as, or else the one that `eps.store` gives it. */
  get type(): StructureType<this> {
    return withErrorContext(() => this.versionedType.type as StructureType<this>);
  }

  /** @internal */
  [OWN_TYPE](): Description {
    return this.versionedType.type.description;
  }

  /** @internal */
  get versionedType(): VersionedType {
    return this.#origin ?? this.defaultType();
  }

  /** @internal */
  abstract defaultType(): VersionedType;

  /** @internal What takes memory, by name. Every large array must be within reach of these. */
  abstract memoryParts(): Record<string, unknown>;

  /** @internal */
  [FOOTPRINT](): Footprint {
    return { length: this.length, parts: this.memoryParts() };
  }

  /** @internal Tells a structure with arrays of its own which file they are in. */
  noteFile?(file: string): void;

  /** @internal What a store writes of a structure that may change before the store ends. */
  snapshot?(): Structure;

  /** @internal Notes the type that it came from, so that it is stored as that again. */
  readAs(type: VersionedType): this {
    this.#origin = type;
    return this;
  }

  /** @internal Gives a clone the type that its original was read as, if any. */
  typedAs(original: Structure): this {
    this.#origin = original.origin;
    return this;
  }

  /** @internal */
  get origin(): VersionedType | undefined {
    return this.#origin;
  }

  /** @internal What is printed between the name and the first items. */
  printedParameters?(): object;

  /** @internal */
  [INSPECT](...[depth, options, print]: Partial<InspectArguments>): string {
    const name = `${this.constructor.name}(${this.length})`;
    if (print === undefined || depth! < 0) return name;
    const parameters = this.printedParameters?.();
    const head = parameters ? `${name} ${print(parameters, { ...options!, depth: 0 })}` : name;
    try {
      const items = (count: number): unknown[] => firstItems(this, count);
      return `${head} ${inspectList(this.length, items, depth!, options!, print)}`;
    } catch (error) {
      // A line in a log should not throw because a file is closed or damaged.
      if (error instanceof EpserdeError) return `${head} <${error.code}>`;
      throw error;
    }
  }

  static {
    tagClass(this, 'Structure');
    forwardToOriginal(this, (self) => #origin in self);
  }
}

/** Iterating builds no index, which a `get` may. Values past 2^53 make all of them bigints. */
function firstItems(structure: Structure, count: number): unknown[] {
  try {
    const items = structure[Symbol.iterator]();
    return Array.from({ length: count }, () => items.next().value);
  } catch (error) {
    if (!isFailure(error, 'LIMIT') || !('getBig' in structure)) throw error;
    const list = structure as Structure & { getBig(index: number): bigint };
    return Array.from({ length: count }, (_, index) => list.getBig(index));
  }
}
