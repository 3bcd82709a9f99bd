import * as eps from 'epserde';
import { Align16, Padded, padded } from './layouts.js';

const { array, vec, u8, u16 } = eps;

const path = (name) => `cases::enums::${name}`;
const image = (name, variants, options) =>
  eps.enum(path(name), variants, { zeroCopy: true, ...options });

const Colour = eps.enum(path('Colour'), { Red: null, Green: null, Blue: null });
const Status = eps.enum(
  path('Status'),
  { Found: null, Missing: null },
  { discriminants: { Found: 200, Missing: 404 } },
);
const Reply = eps.enum(
  path('Reply'),
  { Silence: null, Text: [eps.string] },
  { repr: 'u8', align: 64, discriminants: { Silence: 5, Text: 9 } },
);
export const Message = eps.enum(path('Message'), {
  Quit: null,
  Text: [eps.string],
  Pair: [u8, vec(eps.u32)],
  Move: { to: Padded, speed: eps.option(eps.f32) },
  Nothing: [eps.unit],
});

export const Direction = image('Direction', { North: null, East: null, South: null, West: null });
const Signed = image(
  'Signed',
  { Lowest: null, Next: null, MinusOne: null, Zero: null, Highest: null },
  { discriminants: { Lowest: -(2 ** 31), MinusOne: -1, Highest: 2 ** 31 - 1 } },
);
const Unsigned = image(
  'Unsigned',
  { Zero: null, Highest: null },
  { discriminants: { Highest: 2 ** 32 - 1 } },
);
const Mixed = image(
  'Mixed',
  { Negative: null, Large: null },
  { discriminants: { Negative: -1, Large: 2 ** 31 } },
);
const Wide = image(
  'Wide',
  { Lowest: null, Large: null, Next: null },
  { discriminants: { Lowest: -(2n ** 63n), Large: 2 ** 40 } },
);
const Byte = image(
  'Byte',
  { Zero: null, Highest: null },
  { repr: 'u8', discriminants: { Highest: 255 } },
);
const Short = image(
  'Short',
  { Negative: null, Next: null },
  { repr: 'i16', discriminants: { Negative: -300 } },
);
const Long = image(
  'Long',
  { Small: null, Highest: null },
  { repr: 'u64', discriminants: { Small: 1, Highest: 2n ** 64n - 1n } },
);
const Aligned = image('Aligned', { Off: null, On: null }, { align: 16 });

export const Shape = image('Shape', {
  Point: null,
  Circle: [eps.f64],
  Line: [u8, eps.u32],
  Box: { corner: array(eps.i16, 2), filled: eps.bool },
});
const Token = image(
  'Token',
  { End: null, Byte: [u8], Word: [u16, u8] },
  { repr: 'u8', discriminants: { End: 9, Word: 200 } },
);
const Extreme = image(
  'Extreme',
  { Lowest: [u8], MinusTwo: null, Highest: { value: u16 } },
  { repr: 'i64', discriminants: { Lowest: -(2n ** 63n), MinusTwo: -2n, Highest: 2n ** 63n - 1n } },
);
const Huge = image(
  'Huge',
  { Small: null, Highest: [u8] },
  { repr: 'u128', discriminants: { Small: 1, Highest: 2n ** 128n - 1n } },
);
const Layered = image(
  'Layered',
  { Shape: [Shape], Aligned: [u8, Align16], Direction: [Direction] },
  { repr: 'u16', align: 32 },
);
const Tagged = eps.struct(
  path('Tagged'),
  { before: u8, shape: Shape, byte: Byte, token: Token, after: eps.u64 },
  { zeroCopy: true },
);
const PackedTags = eps.struct(path('PackedTags'), [u8, Aligned, Shape], {
  zeroCopy: true,
  packed: true,
});

export default {
  'enum-fieldless': { type: vec(Colour), value: ['Blue', 'Red', 'Green'] },
  'enum-deep-discriminants': { type: array(Status, 2), value: ['Missing', 'Found'] },
  'enum-deep-repr': {
    type: vec(Reply),
    value: [{ tag: 'Text', value: 'yes' }, { tag: 'Silence' }],
  },
  enum: {
    type: vec(Message),
    value: [
      { tag: 'Quit' },
      { tag: 'Text', value: 'hello' },
      { tag: 'Pair', value: [1, Uint32Array.of(2, 3)] },
      { tag: 'Move', value: { to: padded, speed: 0.5 } },
      { tag: 'Nothing', value: null },
    ],
  },

  'tag-c': { type: vec(Direction), value: ['North', 'East', 'South', 'West'] },
  'tag-c-single': { type: image('Single', { Only: null }), value: 'Only' },
  'tag-c-signed': { type: vec(Signed), value: ['Lowest', 'Next', 'MinusOne', 'Zero', 'Highest'] },
  'tag-c-unsigned': { type: array(Unsigned, 2), value: ['Highest', 'Zero'] },
  'tag-c-mixed': { type: array(Mixed, 2), value: ['Negative', 'Large'] },
  'tag-c-wide': { type: array(Wide, 3), value: ['Lowest', 'Large', 'Next'] },
  'tag-u8': { type: vec(Byte), value: ['Highest', 'Zero'] },
  'tag-i16': { type: eps.tuple(Short, 2), value: ['Negative', 'Next'] },
  'tag-u64': { type: vec(Long), value: ['Highest', 'Small'] },
  'tag-aligned': { type: vec(Aligned), value: ['On', 'Off'] },

  'union-c': {
    type: vec(Shape),
    value: [
      { tag: 'Point' },
      { tag: 'Circle', value: 1.5 },
      { tag: 'Line', value: [1, 2] },
      { tag: 'Box', value: { corner: Int16Array.of(-3, 4), filled: true } },
    ],
  },
  'union-u8': {
    type: vec(Token),
    value: [{ tag: 'End' }, { tag: 'Byte', value: 1 }, { tag: 'Word', value: [2, 3] }],
  },
  'union-i64': {
    type: vec(Extreme),
    value: [
      { tag: 'Lowest', value: 1 },
      { tag: 'MinusTwo' },
      { tag: 'Highest', value: { value: 2 } },
    ],
  },
  'union-u128': { type: array(Huge, 2), value: [{ tag: 'Highest', value: 1 }, { tag: 'Small' }] },
  'union-nested': {
    type: vec(Layered),
    value: [
      { tag: 'Shape', value: { tag: 'Line', value: [1, 2] } },
      { tag: 'Aligned', value: [3, [4]] },
      { tag: 'Direction', value: 'South' },
    ],
  },
  'union-in-image': {
    type: Tagged,
    value: {
      before: 1,
      shape: { tag: 'Line', value: [2, 3] },
      byte: 'Highest',
      token: { tag: 'Byte', value: 4 },
      after: 5n,
    },
  },
  'union-in-packed': { type: PackedTags, value: [1, 'On', { tag: 'Circle', value: 2.5 }] },
};
