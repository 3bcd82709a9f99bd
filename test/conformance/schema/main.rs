//! Loads a file through its generated schema, fully and mapped, and stores what it loaded.

use epserde::prelude::*;
use schema::Stored;

#[cfg(checks)]
include!(env!("CHECKS"));

fn main() {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    // SAFETY: ε-serde trusts the file. A wrong one can crash this program, which fails the run.
    let (full, mapped) = unsafe {
        (Stored::load_full(&paths[0]).unwrap(), Stored::mmap(&paths[0], Flags::empty()).unwrap())
    };
    assert_eq!(format!("{full:?}"), format!("{:?}", mapped.uncase()));
    #[cfg(checks)]
    check(mapped.uncase());
    // SAFETY: nobody reads the padding that this writes.
    unsafe { full.store(&paths[1]) }.unwrap();
}
