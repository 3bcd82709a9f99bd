//! A look-up in a map's hash table, written from docs/format.md alone.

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

fn half_sip_hash_1_3(seed: u32, key: &[u8]) -> u32 {
    let mut v = [seed, 0, seed ^ 0x6c79_6765, 0x7465_6462];
    let mut bytes = key.to_vec();
    bytes.resize(key.len() / 4 * 4 + 3, 0);
    bytes.push(key.len() as u8);
    for chunk in bytes.chunks(4) {
        let word = u32::from_le_bytes(chunk.try_into().unwrap());
        v[3] ^= word;
        round(&mut v);
        v[0] ^= word;
    }
    v[2] ^= 0xff;
    (0..3).for_each(|_| round(&mut v));
    v[1] ^ v[3]
}

/// The position of the entry whose key, by `key_at`, is `key`.
pub fn position<'a>(
    slots: &[u32],
    seed: u32,
    key: &str,
    key_at: impl Fn(usize) -> &'a str,
) -> Option<usize> {
    let (hash, mask) = (half_sip_hash_1_3(seed, key.as_bytes()), slots.len() as u32 - 1);
    (0..512)
        .map(|step| slots[(hash.wrapping_add(step) & mask) as usize])
        .take_while(|&slot| slot != 0)
        .filter(|slot| (slot ^ hash) & !mask == 0)
        .map(|slot| (slot & mask) as usize - 1)
        .find(|&position| key_at(position) == key)
}
