// The handles that users hold. Each is a path, which every call follows anew through the cache.

import { failure, invalidValue } from '../support/errors.js';
import { describeValue } from '../support/text.js';
import type { RemoteStats } from './fetch/connection.js';
import { type Label, type OpenFile, explained } from './file.js';
import type { Awaitable, Part } from './parts/part.js';
import type { PartAt, SliceOf, Wanted } from './value-types.js';

interface Step {
  readonly take: (part: Part) => Awaitable<Part | undefined>;
  /** Its place in the path of an error. */
  readonly label?: Label;
}

/** What a part is, for the error of a method that it lacks. */
function kindOf(part: Part): string {
  if (part.at === undefined) return describeValue(part.value());
  return part.slice === undefined ? 'an object, a map or a set' : 'a list';
}

/** Like `?.`, it passes over a null. */
function call<Result>(
  part: Part,
  method: 'length' | 'keys' | 'slice' | 'where',
  needs: string,
  ...args: unknown[]
): Awaitable<Result> | undefined {
  if (part[method] !== undefined) return Reflect.apply(part[method], part, args);
  if (part.at === undefined && (part.value() ?? null) === null) return undefined;
  throw failure('INVALID_VALUE', `${method} needs ${needs}, and this is ${kindOf(part)}`);
}

const COLLECTION = 'a list, a table, an object, a map or a set';

/** A part of a remote file. Making one fetches nothing. */
export class RemotePart<Value = unknown> {
  readonly #file: OpenFile;
  readonly #steps: readonly Step[];

  /** @internal */
  constructor(file: OpenFile, steps: readonly Step[] = []) {
    this.#file = file;
    this.#steps = steps;
  }

  /** The part that some field names, positions and keys lead to. A negative position counts from the end. */
  at<const Keys extends readonly unknown[]>(...keys: Keys): RemotePart<PartAt<Value, Keys>> {
    const wrong = keys.find((key) => Object(key) === key);
    if (wrong !== undefined) throw invalidValue('each name, position or key as an argument', wrong);
    return this.#then(
      ...keys.map((key): Step => ({
        take: (part) => part.at?.(key),
        label: typeof key === 'number' || typeof key === 'string' ? key : describeValue(key),
      })),
    );
  }

  /** The items or rows from `start` up to `end`, which count as those of an array's `slice` do. */
  slice(start: number = 0, end: number = Infinity): RemotePart<SliceOf<Value>> {
    const wrong = [start, end].filter((bound) => typeof bound !== 'number');
    if (wrong.length > 0) throw invalidValue('a number as a bound of a slice', wrong[0]);
    const bounds = [Math.trunc(start) || 0, Math.trunc(end) || 0] as const;
    return this.#then({
      take: (part) => call(part, 'slice', 'a list or a table', ...bounds),
      label: bounds,
    });
  }

  /** The rows of a table that pass a test, as the `where` of a `Table` gives them. */
  where<Name extends keyof Wanted<Value>>(
    column: Name,
    wanted: Wanted<Value>[Name],
  ): RemotePart<Value> {
    if (arguments[2] !== undefined)
      throw failure('INVALID_VALUE', 'too many arguments; use where(column, test)');
    return this.#then({ take: (part) => call(part, 'where', 'a table', column, wanted) });
  }

  /** A full copy of the part, or `undefined` where there is none. */
  value(): Promise<Value> {
    return this.follow((part) => part.value()) as Promise<Value>;
  }

  /** The number of its items, rows or keys, or `undefined` where there is no such part. */
  length(): Promise<number | undefined> {
    return this.follow((part) => call<number>(part, 'length', COLLECTION));
  }

  /** The keys of an object, a map or a set, or the positions of a list; `undefined` where there is no such part. */
  keys(): Promise<unknown[] | undefined> {
    return this.follow((part) => call<unknown[]>(part, 'keys', COLLECTION));
  }

  /** @internal */
  protected async follow<Result>(
    use: (part: Part) => Awaitable<Result>,
  ): Promise<Result | undefined> {
    const { connection } = this.#file.blocks;
    const path: Label[] = [];
    try {
      connection.signal?.throwIfAborted();
      let part: Part | undefined = await this.#file.root();
      for (const { take, label } of this.#steps) {
        if (label !== undefined) path.push(label);
        part = await take(part);
        if (part === undefined) return undefined;
      }
      return await use(part);
    } catch (error) {
      throw explained(error, connection, path);
    }
  }

  #then<Next>(...steps: Step[]): RemotePart<Next> {
    return new RemotePart(this.#file, [...this.#steps, ...steps]);
  }
}

/** A remote file, which is also the handle of its whole value. It holds no connection, so it needs no closing. */
export class RemoteFile<Value = unknown> extends RemotePart<Value> {
  readonly #stats: RemoteStats;

  /** @internal */
  constructor(file: OpenFile) {
    super(file);
    this.#stats = file.blocks.connection.stats;
  }

  /** The requests and the bytes so far, those of the open included. */
  get stats(): RemoteStats {
    return { ...this.#stats };
  }
}
