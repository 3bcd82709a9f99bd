import * as eps from 'epserde';
import { Padded, padded } from './layouts.js';

const { option, vec } = eps;

export default {
  'option-none': { type: option(eps.u64), value: null, input: () => undefined },
  'option-some': { type: option(eps.u64), value: 2n ** 64n - 1n },
  'option-falsy': { type: vec(option(eps.bool)), value: [false, null, true] },
  'option-string': { type: vec(option(eps.string)), value: ['', null] },
  'option-vec': { type: option(vec(eps.f64)), value: Float64Array.of(1.5) },
  'option-image': { type: vec(option(Padded)), value: [padded, null, padded] },
  'option-non-zero': { type: eps.array(option(eps.nonZero(eps.u8)), 2), value: [255, null] },
  'option-unit': { type: vec(option(eps.unit)), value: [{ some: null }, null] },
  'option-phantom': { type: vec(option(eps.phantom(eps.u8))), value: [{ some: null }, null] },
  'option-range-full': { type: vec(option(eps.rangeFull)), value: [{ some: null }, null] },
  'option-option': {
    type: vec(option(option(eps.u8))),
    value: [null, { some: null }, { some: 0 }],
  },
  'option-option-unit': {
    type: vec(option(option(eps.unit))),
    value: [null, { some: null }, { some: { some: null } }],
  },

  result: {
    type: vec(eps.result(eps.u32, eps.string)),
    value: [
      { tag: 'Ok', value: 7 },
      { tag: 'Err', value: 'no' },
    ],
  },
  'result-nested': {
    type: vec(eps.result(option(Padded), eps.unit)),
    value: [
      { tag: 'Ok', value: padded },
      { tag: 'Ok', value: null },
      { tag: 'Err', value: null },
    ],
  },
  bound: {
    type: vec(eps.bound(eps.i16)),
    value: [{ tag: 'Unbounded' }, { tag: 'Included', value: -1 }, { tag: 'Excluded', value: 9 }],
  },
  'bound-vec': {
    type: eps.bound(vec(eps.u32)),
    value: { tag: 'Excluded', value: Uint32Array.of(1, 2) },
  },
  'control-flow': {
    type: vec(eps.controlFlow(eps.string, eps.u64)),
    value: [
      { tag: 'Break', value: 'stop' },
      { tag: 'Continue', value: 3n },
    ],
  },
  'control-flow-default': {
    type: vec(eps.controlFlow(eps.u8, eps.unit)),
    value: [
      { tag: 'Break', value: 1 },
      { tag: 'Continue', value: null },
    ],
  },

  range: { type: eps.range(eps.u32), value: { start: 1, end: 10 } },
  'range-inclusive': {
    type: eps.rangeInclusive(eps.i64),
    value: { start: -(2n ** 63n), end: 2n ** 63n - 1n },
  },
  'range-from': { type: eps.rangeFrom(eps.char), value: { start: 'a' } },
  'range-to': { type: eps.rangeTo(eps.f32), value: { end: 2.5 } },
  'range-to-inclusive': { type: eps.rangeToInclusive(eps.u128), value: { end: 2n ** 128n - 1n } },
  'range-full': { type: eps.rangeFull, value: null },
  'range-string': { type: eps.range(eps.string), value: { start: 'z', end: 'a' } },
  'range-image': { type: eps.rangeInclusive(Padded), value: { start: padded, end: padded } },
  'vec-range': {
    type: vec(eps.range(eps.u8)),
    value: [
      { start: 0, end: 1 },
      { start: 2, end: 3 },
    ],
  },
  'vec-range-full': { type: vec(eps.rangeFull), value: [null, null] },
};
