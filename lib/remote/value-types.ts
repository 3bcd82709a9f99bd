// The TypeScript types of the values that handles lead to.

import type { Table } from '../extensions/table/table.js';

type Child<Value, Key> = unknown extends Value
  ? unknown
  : Value extends ReadonlyMap<unknown, infer Item>
    ? Item | undefined
    : Value extends ReadonlySet<infer Item>
      ? Item | undefined
      : Value extends string | number | bigint | boolean | Date | null | undefined
        ? undefined
        : Value extends ArrayLike<infer Item>
          ? `${Key & number}` extends keyof Value
            ? Value[`${Key & number}`]
            : Item | undefined
          : Key extends keyof Value
            ? Value[Key] | (string extends keyof Value ? undefined : never)
            : string extends Key
              ? Value[keyof Value] | undefined
              : undefined;

export type PartAt<Value, Keys extends readonly unknown[]> = Keys extends readonly []
  ? Value
  : Keys extends readonly [infer Key, ...infer Rest]
    ? PartAt<Child<Value, Key>, Rest>
    : unknown;

/** A slice of a tuple is no longer one. */
export type SliceOf<Value> = Value extends readonly (infer Item)[]
  ? Item[]
  : Value extends null
    ? undefined
    : Value;

/** What `where` takes, by column. */
export type Wanted<Value> = unknown extends Value
  ? Record<string, unknown>
  : NonNullable<Value> extends readonly (infer Row)[]
    ? { [Name in keyof Row]-?: Parameters<Table<{ column: Row[Name] }>['where']>[1] }
    : never;
