import { addErrorContext, failure, withErrorContext } from '../../support/errors.js';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import { INSPECT } from '../../support/inspect.js';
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

  /** @internal */
  [INSPECT](): string {
    return `${this.constructor.name}(${this.length})`;
  }

  static {
    tagClass(this, 'Structure');
    forwardToOriginal(this, (self) => #origin in self);
  }
}
