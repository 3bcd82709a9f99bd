import type { Seq } from '../codec/seq/seq.js';
import type { Structure } from '../sux/common/structure.js';

/**
 * What `eps.mmap` gives for a stored `Value`, as in `eps.mmap<eps.Mapped<Shelf>>(path)`: arrays are
 * sequences, and nothing can be changed.
 */
export type Mapped<Value> = unknown extends Value
  ? Value
  : Value extends ArrayBufferView | Date | Structure | ((...args: never) => unknown)
    ? Value
    : Value extends readonly (infer Item)[]
      ? number extends Value['length']
        ? Seq<Mapped<Item>>
        : { readonly [Key in keyof Value]: Mapped<Value[Key]> }
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? ReadonlyMap<Key, Mapped<Item>>
        : Value extends ReadonlySet<infer Member>
          ? ReadonlySet<Member>
          : { readonly [Key in keyof Value]: Mapped<Value[Key]> };
