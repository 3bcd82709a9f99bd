// The look-up of a map, a set or a dictionary in Rust, as docs/format.md specifies it.

import type { Struct, Vector } from '../../types/description.js';
import { spellGeneric } from '../../types/type-name.js';
import type { Speller } from './rust-speller.js';

const HASHING = `/// A key as it is hashed.
pub trait Key: PartialEq {
    fn hash(&self, seed: u32) -> u32;
}

impl Key for str {
    fn hash(&self, seed: u32) -> u32 {
        half_sip_hash(seed, self.as_bytes())
    }
}

macro_rules! integer_keys {
    ($($integer:ty)*) => {$(
        impl Key for $integer {
            fn hash(&self, seed: u32) -> u32 {
                half_sip_hash(seed, &self.to_le_bytes())
            }
        }
        impl Key for core::num::NonZero<$integer> {
            fn hash(&self, seed: u32) -> u32 {
                half_sip_hash(seed, &self.get().to_le_bytes())
            }
        }
    )*};
}

integer_keys!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

fn round(v: &mut [u32; 4]) {
    v[0] = v[0].wrapping_add(v[1]);
    v[1] = v[1].rotate_left(5) ^ v[0];
    v[0] = v[0].rotate_left(16);
    v[2] = v[2].wrapping_add(v[3]);
    v[3] = v[3].rotate_left(8) ^ v[2];
    v[0] = v[0].wrapping_add(v[3]);
    v[3] = v[3].rotate_left(7) ^ v[0];
    v[2] = v[2].wrapping_add(v[1]);
    v[1] = v[1].rotate_left(13) ^ v[2];
    v[2] = v[2].rotate_left(16);
}

/// HalfSipHash-1-3.
fn half_sip_hash(seed: u32, bytes: &[u8]) -> u32 {
    let mut v = [seed, 0, seed ^ 0x6c79_6765, 0x7465_6462];
    let word_of = |chunk: &[u8]| chunk.iter().rfold(0, |word, &byte| word << 8 | byte as u32);
    let chunks = bytes.chunks_exact(4);
    let last = word_of(chunks.remainder()) | (bytes.len() as u32) << 24;
    for word in chunks.map(word_of).chain([last]) {
        v[3] ^= word;
        round(&mut v);
        v[0] ^= word;
    }
    v[2] ^= 0xff;
    (0..3).for_each(|_| round(&mut v));
    v[1] ^ v[3]
}`;

/** The items of a module that gives the struct its methods, in a full copy and in an ε-copy. */
export function mapMethods(map: Struct, speller: Speller): string {
  const entry = (map.fields[0]!.type as Vector).item as Struct;
  const { forms, type: declared } = speller.declarationOf(entry);
  const [key, value] = ['K', 'V'].map((name, i) =>
    forms[i] === 'fixed' ? speller.spell((declared as Struct).fields[i]!.type) : name,
  );
  // A declaration has its open parameters first.
  const parameters = ['open', 'default'].flatMap((form) =>
    ['K', 'V'].filter((_, i) => forms[i] === form),
  );
  const entryType = spellGeneric(speller.pathTo(entry), parameters);
  const signature = (name: string, result: string): string =>
    `pub fn ${name}<Q: Key + ?Sized>(&self, key: &Q) -> ${result}
    where
        ${key}: Borrow<Q>,`;
  return `use core::borrow::Borrow;

impl<${[...parameters, 'S: AsRef<[u32]>'].join(', ')}> ${speller.pathTo(map)}<Vec<${entryType}>, S> {
    /// The value of a key, such as \`"name"\` or \`&7\`.
    ${signature('get', `Option<&${value}>`)}
    {
        let is_wanted = |entry: &&${entryType}| Borrow::<Q>::borrow(&entry.key) == key;
        let slots = self.slots.as_ref();
        let found = if slots.is_empty() {
            self.entries.iter().find(is_wanted)
        } else {
            let (hash, mask) = (Key::hash(key, self.seed), slots.len() as u32 - 1);
            (0..512)
                .map(|step| slots[(hash.wrapping_add(step) & mask) as usize])
                .take_while(|&slot| slot != 0)
                .filter(|slot| (slot ^ hash) & !mask == 0)
                .filter_map(|slot| self.entries.get((slot & mask).wrapping_sub(1) as usize))
                .find(is_wanted)
        };
        found.map(|entry| &entry.value)
    }

    ${signature('contains_key', 'bool')}
    {
        self.get(key).is_some()
    }
}

${HASHING}`;
}
