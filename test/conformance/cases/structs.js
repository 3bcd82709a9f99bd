import * as eps from 'epserde';
import { Direction, Message, Shape } from './enums.js';
import { Padded, padded } from './layouts.js';

const struct = (name, fields, options) => eps.struct(`cases::structs::${name}`, fields, options);

export const Wrapper = (T) => struct('Wrapper', [T], { generics: [T] });

const Unit = struct('Unit', {});
const Unpadded = struct('Unpadded', { small: eps.u8, large: eps.u64, medium: eps.u16 });
const Track = struct('Track', {
  name: eps.string,
  points: eps.vec(Padded),
  closed: eps.bool,
  origin: Padded,
});
const Archive = struct('Archive', {
  version: eps.u8,
  tracks: eps.vec(Track),
  best: eps.option(Track),
  log: eps.array(Message, 2),
  shapes: eps.result(eps.vec(Shape), eps.string),
  span: eps.range(eps.usize),
  heading: Direction,
  corner: eps.tuple(eps.i16, 2),
  marker: eps.phantom('str'),
  nothing: eps.unit,
});

class Histogram {
  constructor(bins) {
    this.bins = bins;
  }

  toStored() {
    return { counts: this.bins };
  }
}

const HistogramType = struct('Histogram', { counts: eps.vec(eps.u32) }).transform({
  decode: ({ counts }) => new Histogram(counts),
  encode: (histogram) => histogram.toStored(),
});

function track(name, length) {
  return { name, points: Array(length).fill(padded), closed: length > 1, origin: padded };
}

export default {
  'struct-unit': { type: Unit, value: {} },
  'struct-empty': { type: struct('Empty', {}), value: {} },
  'struct-empty-tuple': { type: struct('EmptyTuple', []), value: [] },
  'vec-struct-unit': { type: eps.vec(Unit), value: [{}, {}] },
  'struct-newtype': { type: Wrapper(eps.u16), value: [5] },
  'struct-unpadded': {
    type: eps.vec(Unpadded),
    value: [
      { small: 1, large: 2n, medium: 3 },
      { small: 4, large: 5n, medium: 6 },
    ],
  },
  struct: { type: Track, value: track('run', 2) },
  'struct-nested': {
    type: Archive,
    value: {
      version: 3,
      tracks: [track('', 0), track('walk', 1)],
      best: track('ride', 3),
      log: [{ tag: 'Text', value: 'hi' }, { tag: 'Quit' }],
      shapes: { tag: 'Ok', value: [{ tag: 'Circle', value: 2 }, { tag: 'Point' }] },
      span: { start: 4n, end: 2n ** 64n - 1n },
      heading: 'West',
      corner: [-1, 1],
      marker: null,
      nothing: null,
    },
  },
  transform: {
    type: eps.vec(HistogramType),
    value: [new Histogram(Uint32Array.of(1, 2, 3)), new Histogram(Uint32Array.of())],
  },
};
