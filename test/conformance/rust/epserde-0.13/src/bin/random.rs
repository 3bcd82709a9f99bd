//! The random cases. The live run generates their source and names the file in `RANDOM_CASES`.

// Generated code has variants that no value uses, and parentheses around every range.
#![allow(dead_code, unused_parens)]
// Rust discourages `repr(C, u8)` with no fields, and C enums wider than an `int`. It compiles both.
#![allow(conflicting_repr_hints, repr_c_enums_larger_than_int)]

use judge::prelude::*;

include!(env!("RANDOM_CASES"));

fn main() -> std::process::ExitCode {
    judge::run(add_cases)
}
