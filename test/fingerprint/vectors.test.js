// Values that the crates type_hash 0.3.0 and sails-reflect-hash 2.0.0 give.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { reflectHash, typeHash64 } from 'epserde/fingerprint';

const Foo = eps.struct('app::Foo', { a: eps.i64, b: eps.string });
const Bar = eps.enum('app::Bar', { A: null, B: null }, { discriminants: { A: 1, B: 2 } });
const User = eps.struct('app::User', { id: eps.u64, name: eps.string });
const Message = eps.enum('app::Message', {
  LaunchMissiles: { destination: eps.string },
  CancelMissiles: null,
});

const TYPE_HASHES = [
  ['u32', 5560783464435099345n],
  ['char', 5682012981855581859n],
  ['String', 3331080072102000466n],
  ['()', 567769145981429338n],
  ['(u8, bool)', 12786821324991738555n],
  ['&str', 14734966978069303684n],
  ['Vec<u8>', 3445229831800182871n],
  ['Option<u32>', 8549891331155105428n],
  ['Box<[u8]>', 13857526806539969746n],
  ['[u8; 4]', 15664895835412181659n],
  [Foo, 10786412445572782424n],
  [Bar, 422286912355856889n],
  [Message, 11652809455620829461n],
];

const REFLECT_HASHES = [
  ['enum E {}', 'c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470'],
  ['u8', '5b2f42fd87e2ca761cd28157747bddc10c6732782af0767eae7b1bdf4f4dc9ae'],
  ['u32', '78ae3bd8af67c996e08d9e8326cc8607dec7d3fa7a82737f38ea767f11ace8e2'],
  ['bool', 'c1053bdab4a5cf55238b667c39826bbb11a58be126010e7db397c1b67c24271b'],
  ['String', '7ff6a077f248416948843f592327444c45801847787632efa8e679f72a85215f'],
  ['()', '861731d50c3880a2ca1994d5ec287b94b2f4bd832a67d3e41c08177bdd5674fe'],
  ['ActorId', 'e1baf0b25c8727ded8bbdca23b938be160d713f1f17c80efa08176dfd037f4cc'],
  ['NonZeroU32', '60b5f13769478b6f3693e061ff8a1083def474b5d70197bf71084e1d516a184a'],
  ['(u32,)', '0ed62e98c71518e424b7d559feca7bf6ae8471eea8b4bcebc1253ed632a9a153'],
  ['(u32, u64)', '50610677a20adc99588a2150d3862411cb93ad919e074f75c62f738792c5c716'],
  ['[u8; 32]', 'a2aa0013eb62f5cd2365f8fb840a4eaedb33cc88b1b36654e8a61d04a2924233'],
  ['Vec<u8>', '796aee0c3bb76aebd79a85e25d61e5b1c2246fa58fa25e5a35c3caf7a6d94c87'],
  ['Option<u32>', '34577b29a67fdeaecf91d4f6f441599bda8517f1559f347ab0de0f6bb2f2d782'],
  ['Result<u32, String>', 'a93edabe90b738165534509a9eb803775869dca8f811f4a51021a7f73a4135f3'],
  ['BTreeMap<String, u64>', '99a676608cda7a89d1416590caf7a99f156d0921c806c9cabaae52e14e474a05'],
  [User, 'b432d2536da11daa7c8d2783114f330546c0d40378b1f170d8a6465185927098'],
  [Message, 'e8d0f11ee39cdbf254f3e3c544a9fa7b5ef2656b7ce6bdbd94692cf621e9517e'],
];

describe('the vectors of typeHash64 @once', () => {
  for (const [type, hash] of TYPE_HASHES) {
    it(type.typeName ?? type, () => assert.equal(typeHash64(type), hash));
  }
});

describe('the vectors of reflectHash @once', () => {
  for (const [type, hash] of REFLECT_HASHES) {
    it(type.typeName ?? type, () =>
      assert.equal(Buffer.from(reflectHash(type)).toString('hex'), hash),
    );
  }
});
