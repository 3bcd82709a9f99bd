import * as eps from 'epserde';
import { Padded, padded } from './layouts.js';
import { Wrapper } from './structs.js';

const Pointers = eps.struct('cases::stand_ins::Pointers', {
  boxed: eps.u32,
  counted: eps.vec(eps.u16),
  shared: Padded,
});

function* squares(count) {
  for (let root = 0; root < count; root++) yield root * root;
}

export default {
  'iter-numbers': {
    type: eps.vec(eps.u64),
    value: BigUint64Array.of(0n, 1n, 4n, 9n),
    input: () => eps.iter(4, squares(4)),
  },
  'iter-empty': { type: eps.vec(eps.u128), value: [], input: () => eps.iter(0, squares(0)) },
  'iter-images': {
    type: eps.vec(Padded),
    value: [padded, padded],
    input: () => eps.iter(2, [padded, padded].values()),
  },
  'iter-strings': {
    type: Wrapper(eps.vec(eps.string)),
    value: [['one', 'two']],
    input: () => [eps.iter(2, new Set(['one', 'two']))],
  },
  'str-reference': { type: eps.string, value: 'borrowed' },
  'smart-pointers': {
    type: Pointers,
    value: { boxed: 1, counted: Uint16Array.of(2, 3), shared: padded },
    rustOnlyTypes: true,
  },
};
