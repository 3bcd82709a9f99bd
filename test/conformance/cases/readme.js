import * as eps from 'epserde';

const { vec } = eps;

const path = (name) => `cases::readme::${name}`;
const generic = (name, generics, fields) => eps.struct(path(name), fields, { generics });

const Sizes = vec(eps.isize);
const Integers = vec(eps.i32);
const Words = vec(eps.usize);
const Data = eps.struct(path('Data'), { foo: eps.usize, bar: eps.usize }, { zeroCopy: true });
const MyStruct = generic('MyStruct', [Sizes], { id: eps.isize, data: Sizes });
const Holder = generic('Holder', [Integers], { s: Integers });
const Keyed = generic('Keyed', ['str', Sizes], { data: Sizes, phantom: eps.phantom('str') });

// Rust replaces a parameter that a field uses everywhere, also in the marker, before it hashes.
const WithPhantom = generic('WithPhantom', [Sizes], { data: Sizes, phantom: eps.phantom(Sizes) });

const sizes = BigInt64Array.of(0n, 1n, 2n, 3n);
const integers = Int32Array.of(0, 1, 2, 3);
const iterator = () => eps.iter(integers.length, integers.values());

export default {
  'readme-array': { type: eps.array(eps.usize, 1000), value: new BigUint64Array(1000) },
  'readme-vec': { type: Words, value: new BigUint64Array(1000) },
  'readme-zero-copy': {
    type: vec(Data),
    value: Array.from({ length: 1000 }, () => ({ foo: 0n, bar: 0n })),
  },
  'readme-parameter': { type: MyStruct, value: { id: 0n, data: sizes } },
  'readme-parameter-twice': {
    type: generic('MyStructParam', [Sizes], { id: eps.isize, data: Sizes, vec: vec(Sizes) }),
    value: { id: 0n, data: sizes, vec: [sizes] },
  },
  'readme-recursive': {
    type: generic('MyStructRec', [Integers], { data: vec(Integers) }),
    value: { data: [integers, Int32Array.of(4, 5, 6, 7)] },
  },
  'readme-no-parameter': { type: eps.struct(path('Unparameterized'), [Sizes]), value: [sizes] },
  'readme-zero-copy-parameter': {
    type: eps.struct(
      path('ZeroCopyParam'),
      { data: eps.i32 },
      { zeroCopy: true, generics: [eps.i32] },
    ),
    value: { data: 0 },
  },
  'readme-enum': {
    type: eps.enum(path('Enum'), { A: null, B: [Integers] }, { generics: [Integers] }),
    value: { tag: 'B', value: integers },
  },
  'readme-slice': { type: Integers, value: integers },
  'readme-slice-field': { type: Holder, value: { s: integers } },
  'readme-force-full-copy': {
    type: generic('Outer', [Sizes], [generic('Inner', [Sizes], [Sizes])]),
    value: [[sizes]],
  },
  'readme-bound': {
    type: generic('Masked', [Words], { bits: Words, mask: eps.usize }),
    value: { bits: BigUint64Array.of(5n), mask: 7n },
  },
  'readme-nested': {
    type: generic('MyNestedStruct', [MyStruct], { inner: MyStruct }),
    value: { inner: { id: 0n, data: sizes } },
  },
  'readme-iterator': { type: Integers, value: integers, input: iterator },
  'readme-iterator-field': {
    type: Holder,
    value: { s: integers },
    input: () => ({ s: iterator() }),
  },
  'readme-phantom': { type: WithPhantom, value: { data: sizes, phantom: null } },
  'readme-phantom-throughout': {
    type: generic('HoldsKeyed', ['str', Sizes], { inner: Keyed }),
    value: { inner: { data: sizes, phantom: null } },
  },
};
