import * as eps from 'epserde';
import { Padded } from './layouts.js';
import { Wrapper } from './structs.js';

const Marked = eps.struct(
  'cases::phantoms::Marked',
  { before: eps.u8, marker: eps.phantom(eps.u64), after: eps.u8 },
  { zeroCopy: true },
);

const Tagged = (tag, names) =>
  eps.struct(
    'cases::phantoms::Tagged',
    { id: eps.u8, tag: eps.phantom(tag, names) },
    { generics: [[tag, names]] },
  );

const phantomOf = (...args) => ({ type: eps.phantom(...args), value: null });

export default {
  'phantom-u8': phantomOf(eps.u8),
  'phantom-string': phantomOf(eps.string),
  'phantom-boxed-str': phantomOf(eps.boxedStr),
  'phantom-vec': phantomOf(eps.vec(eps.u8)),
  'phantom-boxed-slice': phantomOf(eps.boxedSlice(eps.string)),
  'phantom-option': phantomOf(eps.option(eps.array(eps.vec(eps.string), 2))),
  'phantom-struct': phantomOf(Padded),
  'phantom-generic': phantomOf(Wrapper(eps.vec(eps.u8))),
  'phantom-in-image': {
    type: eps.vec(Marked),
    value: [{ before: 1, marker: null, after: 2 }],
    input: () => [{ before: 1, after: 2 }],
  },
  'vec-phantom': { type: eps.vec(eps.phantom(eps.u64)), value: [null, null] },

  'spelled-str': phantomOf('str'),
  'spelled-str-reference': phantomOf('&str'),
  'spelled-string': phantomOf('String'),
  'spelled-vec': phantomOf('Vec<u8>'),
  'spelled-slice': phantomOf('[u16]'),
  'spelled-slice-reference': phantomOf('&[u32]'),
  'spelled-pointer': phantomOf('*const str'),
  'spelled-mixed-tuple': phantomOf('(u8, String, (), (f64,))'),
  'spelled-hasher': phantomOf('DefaultHasher'),
  'spelled-hasher-builder': phantomOf('BuildHasherDefault<DefaultHasher>'),
  'spelled-mutable-slice': phantomOf('&mut [u8]'),
  'spelled-function': phantomOf('fn(u8, String) -> str'),
  'spelled-procedure': phantomOf('fn()'),
  'spelled-nested': phantomOf('Vec<Option<[Box<[&str]>; 3]>>'),
  'spelled-struct-in-tuple': phantomOf('(Padded, u8, Vec<Marked>)', { Padded, Marked }),
  'spelled-struct-in-uniform-tuple': phantomOf('(Padded, Padded)', { Padded }),
  'spelled-struct-in-function': phantomOf('fn(&[Padded], Bytes) -> Marked', {
    Padded,
    Marked,
    Bytes: Wrapper(eps.vec(eps.u8)),
  }),
  'spelled-struct-in-argument': {
    type: Tagged('(Padded, u8)', { Padded }),
    value: { id: 1, tag: null },
  },
};
