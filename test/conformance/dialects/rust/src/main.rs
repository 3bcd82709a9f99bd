//! Runs one case through one published release of `epserde`. The live run generates the cases,
//! which also choose the release, and names their file in `CASES`.
//!
//! `write CASE PATH` writes the case's value and prints its schema. `check CASE PATH` reads a file
//! and compares it with the value. One process runs one case, since old releases can abort.
//! `xxh3 LENGTH…` prints the hash of that many bytes of a fixed pattern.

// Generated code has unused variants and parentheses, and `unsafe` that only later releases need.
#![allow(warnings, conflicting_repr_hints)]

use epserde::prelude::*;
use padding::{Padding, ZeroingWriter};
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::marker::PhantomData;
use std::num::NonZero;
use std::ops::*;
use std::{env, fs, io};

/// A macro, since the bounds that a generic function would need differ between releases.
macro_rules! case {
    ($function:ident, $type:ty, $value:expr) => {
        fn $function(mode: &str, path: &str) {
            let value: $type = $value;
            if mode == "write" {
                let mut writer = ZeroingWriter::for_value(&value);
                // SAFETY: the writer does not read padding.
                let schema = unsafe { value.serialize_with_schema(&mut writer) }.unwrap();
                for row in schema.0 {
                    println!("{}\t{}\t{}\t{}", row.field, row.offset, row.size, row.ty);
                }
                return fs::write(path, writer.bytes).unwrap();
            }
            let bytes = read_aligned(path);
            // SAFETY: a wrong tag can crash this process, which fails the case as a difference does.
            let full = unsafe { <$type>::deserialize_full(&mut io::Cursor::new(bytes)) }.unwrap();
            assert_eq!(format!("{full:?}"), format!("{value:?}"));
            // SAFETY: as above.
            let view = unsafe { <$type>::deserialize_eps(bytes) }.unwrap();
            assert_eq!(format!("{view:?}"), format!("{value:?}"));
        }
    };
}

include!(env!("CASES"));

/// The file's bytes at the start of a page, as a mapping has them.
fn read_aligned(path: &str) -> &'static [u8] {
    const PAGE: usize = 4096;
    let bytes = fs::read(path).unwrap();
    let space = vec![0_u8; bytes.len() + PAGE].leak();
    let start = space.as_ptr().align_offset(PAGE);
    let aligned = &mut space[start..start + bytes.len()];
    aligned.copy_from_slice(&bytes);
    aligned
}

fn print_hash(length: usize) {
    let pattern: Vec<u8> =
        (0..length).map(|i| (i * i + 7 * i + 131) % 251).map(|n| n as u8).collect();
    println!("{:016x}", xxhash_rust::xxh3::xxh3_64(&pattern));
}

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.as_slice() {
        [mode, lengths @ ..] if mode == "xxh3" => {
            lengths.iter().for_each(|length| print_hash(length.parse().unwrap()));
        }
        [mode, case, path] => run_case(case, mode, path),
        _ => panic!("expected `write CASE PATH`, `check CASE PATH` or `xxh3 LENGTH…`"),
    }
}
