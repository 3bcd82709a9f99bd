import * as eps from 'epserde';

const { string, u8 } = eps;

const path = (name) => `cases::identifiers::${name}`;

const Keywords = eps.struct(path('Keywords'), {
  type: u8,
  match: string,
  async: eps.bool,
  gen: u8,
  box: u8,
  union: u8,
});
const KeywordImage = eps.struct(
  path('KeywordImage'),
  { in: u8, loop: eps.u32 },
  { zeroCopy: true },
);
const KeywordPath = eps.enum(
  path('mod::enum'),
  { fn: null, if: { else: string } },
  { generics: [eps.constant('const', u8, 1)] },
);
// Without the brackets, `__proto__` would set the prototype.
const Awkward = eps.struct(path('Awkward'), {
  ['__proto__']: eps.vec(u8),
  constructor: u8,
  class: u8,
  length: u8,
  then: u8,
});
const Size = eps.struct(path('géométrie::Größe'), { höhe: eps.u16, 名前: string });
const Season = eps.enum(path('géométrie::Époque'), { Été: null, Hiver: null }, { zeroCopy: true });

export default {
  'raw-fields': {
    type: Keywords,
    value: { type: 1, match: 'm', async: true, gen: 2, box: 3, union: 4 },
  },
  'raw-fields-image': { type: KeywordImage, value: { in: 1, loop: 2 } },
  'raw-path': {
    type: eps.vec(KeywordPath),
    value: [{ tag: 'fn' }, { tag: 'if', value: { else: 'e' } }],
  },
  'javascript-names': {
    type: Awkward,
    value: { ['__proto__']: Uint8Array.of(1), constructor: 2, class: 3, length: 4, then: 5 },
  },
  'non-ascii-struct': { type: Size, value: { höhe: 1, 名前: '名' } },
  'non-ascii-enum': { type: eps.array(Season, 2), value: ['Hiver', 'Été'] },
};
