//! The random cases. The live run generates their source and names the file in `RANDOM_CASES`.

// Generated code has variants that no value uses, and enums that the lints merely discourage.
#![allow(dead_code, conflicting_repr_hints, repr_c_enums_larger_than_int)]

use judge::prelude::*;

include!(env!("RANDOM_CASES"));

fn main() -> std::process::ExitCode {
    judge::run(add_cases)
}
