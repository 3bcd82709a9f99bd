//! The cases whose files are committed. Each module has a JavaScript twin of the same name in
//! `test/conformance/cases`. Module paths and type names are hashed, so the twins repeat them.

mod enums;
mod generics;
mod identifiers;
mod layouts;
mod phantoms;
mod readme;
mod scalars;
mod sequences;
mod stand_ins;
mod standard;
mod structs;

fn main() -> std::process::ExitCode {
    judge::run(|suite| {
        scalars::add_cases(suite);
        sequences::add_cases(suite);
        standard::add_cases(suite);
        phantoms::add_cases(suite);
        structs::add_cases(suite);
        layouts::add_cases(suite);
        enums::add_cases(suite);
        generics::add_cases(suite);
        identifiers::add_cases(suite);
        stand_ins::add_cases(suite);
        readme::add_cases(suite);
    })
}
