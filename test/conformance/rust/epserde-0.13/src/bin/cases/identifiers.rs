// Keywords are lower-case, also as the names of types and constants.
#![allow(non_camel_case_types, non_upper_case_globals)]

use judge::prelude::*;

#[derive(Epserde, Padding, Debug)]
struct Keywords {
    r#type: u8,
    r#match: String,
    r#async: bool,
    r#gen: u8,
    r#box: u8,
    union: u8,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct KeywordImage {
    r#in: u8,
    r#loop: u32,
}

/// Ordinary names in Rust, which mean something to JavaScript.
#[derive(Epserde, Padding, Debug)]
struct Awkward {
    __proto__: Vec<u8>,
    constructor: u8,
    class: u8,
    length: u8,
    then: u8,
}

mod r#mod {
    use judge::prelude::*;

    #[derive(Epserde, Padding, Debug)]
    pub enum r#enum<const r#const: u8> {
        r#fn,
        r#if { r#else: String },
    }
}

mod géométrie {
    use judge::prelude::*;

    #[derive(Epserde, Padding, Debug)]
    pub struct Größe {
        pub höhe: u16,
        pub 名前: String,
    }

    #[derive(Epserde, Padding, Debug, Clone, Copy)]
    #[repr(C)]
    #[epserde(zero_copy)]
    pub enum Époque {
        Été,
        Hiver,
    }
}

pub fn add_cases(suite: &mut Suite) {
    suite.case(
        "raw-fields",
        Keywords { r#type: 1, r#match: "m".into(), r#async: true, r#gen: 2, r#box: 3, union: 4 },
    );
    suite.case("raw-fields-image", KeywordImage { r#in: 1, r#loop: 2 });
    suite.case(
        "raw-path",
        vec![r#mod::r#enum::<1>::r#fn, r#mod::r#enum::r#if { r#else: "e".into() }],
    );
    suite.case(
        "javascript-names",
        Awkward { __proto__: vec![1], constructor: 2, class: 3, length: 4, then: 5 },
    );
    suite.case("non-ascii-struct", géométrie::Größe { höhe: 1, 名前: "名".into() });
    suite.case("non-ascii-enum", [géométrie::Époque::Hiver, géométrie::Époque::Été]);
}
