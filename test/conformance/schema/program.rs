//! Uses the crates of three files at once, as docs/rust.md describes. All three have one called `eps`.

use epserde::prelude::*;

fn main() {
    let path = |name: &str| format!("{}/../{name}/ours.eps", env!("CARGO_MANIFEST_DIR"));
    // SAFETY: as in main.rs.
    let (root, list, atlas) = unsafe {
        (
            inferred::Stored::load_full(path("inferred")).unwrap(),
            irregular::Stored::mmap(path("irregular"), Flags::empty()).unwrap(),
            geo::Stored::load_full(path("crates")).unwrap(),
        )
    };
    assert_eq!(root.counts.get("word 7"), Some(&7));
    assert!(list.uncase().bytes.windows(3).any(|bytes| bytes == b"end"));
    assert_eq!(atlas.cities.get("city 7").unwrap().at.x, 7.0);
}
