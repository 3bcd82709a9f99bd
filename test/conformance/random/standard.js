import * as eps from 'epserde';
import { nothing } from './scalars.js';

const RANGES = {
  Range: { make: eps.range, operator: '..', bounds: ['start', 'end'] },
  RangeInclusive: { make: eps.rangeInclusive, operator: '..=', bounds: ['start', 'end'] },
  RangeFrom: { make: eps.rangeFrom, operator: '..', bounds: ['start'] },
  RangeTo: { make: eps.rangeTo, operator: '..', bounds: ['end'] },
  RangeToInclusive: { make: eps.rangeToInclusive, operator: '..=', bounds: ['end'] },
};

function sampleItems(item, length) {
  const samples = Array.from({ length }, () => item.sample());
  const values = samples.map(({ value }) => value);
  return {
    rust: samples.map(({ rust }) => `${rust},`).join(' '),
    values,
    sequence: item.TypedArray?.from(values) ?? values,
  };
}

export function vector(dice, item) {
  const isBoxed = dice.oneIn(4);
  return {
    rust: isBoxed ? `Box<[${item.rust}]>` : `Vec<${item.rust}>`,
    type: isBoxed ? eps.boxedSlice(item.type) : eps.vec(item.type),
    isZeroCopy: false,
    sample() {
      const { rust, sequence } = sampleItems(item, dice.between(0, 4));
      return { rust: `vec![${rust}]${isBoxed ? '.into_boxed_slice()' : ''}`, value: sequence };
    },
  };
}

export function array(dice, item) {
  const length = dice.pick([0, 1, 2, 2, 3, 3]);
  return {
    rust: `[${item.rust}; ${length}]`,
    type: eps.array(item.type, length),
    isZeroCopy: item.isZeroCopy,
    sample() {
      const { rust, sequence } = sampleItems(item, length);
      return { rust: `[${rust}]`, value: sequence };
    },
  };
}

export function tuple(dice, item) {
  const length = dice.between(1, 3);
  return {
    rust: `(${`${item.rust},`.repeat(length)})`,
    type: eps.tuple(item.type, length),
    isZeroCopy: true,
    sample() {
      const { rust, values } = sampleItems(item, length);
      return { rust: `(${rust})`, value: values };
    },
  };
}

export function option(dice, item) {
  return {
    rust: `Option<${item.rust}>`,
    type: eps.option(item.type),
    isZeroCopy: false,
    canBeNull: true,
    sample() {
      if (dice.oneIn(4)) return { rust: 'None', value: null };
      const { rust, value } = item.sample();
      return { rust: `Some(${rust})`, value: item.canBeNull ? { some: value } : value };
    },
  };
}

export function range(dice, item) {
  const [name, { make, operator, bounds }] = dice.pick(Object.entries(RANGES));
  return {
    rust: `${name}<${item.rust}>`,
    type: make(item.type),
    isZeroCopy: false,
    sample() {
      const rust = { start: '', end: '' };
      const value = {};
      for (const side of bounds) ({ rust: rust[side], value: value[side] } = item.sample());
      return { rust: `(${rust.start} ${operator} ${rust.end})`, value };
    },
  };
}

function standardEnum(dice, name, make, items, payloads) {
  return {
    rust: `${name}<${items.map(({ rust }) => rust).join(', ')}>`,
    type: make(...items.map(({ type }) => type)),
    isZeroCopy: false,
    sample() {
      const [tag, payload] = dice.pick(Object.entries(payloads));
      if (!payload) return { rust: `${name}::${tag}`, value: { tag } };
      const { rust, value } = payload.sample();
      return { rust: `${name}::${tag}(${rust})`, value: { tag, value } };
    },
  };
}

export const result = (dice, Ok, Err) =>
  standardEnum(dice, 'Result', eps.result, [Ok, Err], { Ok, Err });

export const controlFlow = (dice, Break, Continue) =>
  standardEnum(dice, 'ControlFlow', eps.controlFlow, [Break, Continue], { Break, Continue });

export const bound = (dice, item) =>
  standardEnum(dice, 'Bound', eps.bound, [item], {
    Unbounded: null,
    Included: item,
    Excluded: item,
  });

export const phantom = (item) =>
  nothing(`PhantomData<${item.rust}>`, eps.phantom(item.type), 'PhantomData');
