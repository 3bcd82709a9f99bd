use crate::layouts::Padded;
use crate::structs::Wrapper;
use judge::prelude::*;
use std::hash::{BuildHasherDefault, DefaultHasher};

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct Marked {
    before: u8,
    marker: PhantomData<u64>,
    after: u8,
}

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct Tagged<T> {
    id: u8,
    tag: PhantomData<T>,
}

pub fn add_cases(suite: &mut Suite) {
    suite.case("phantom-u8", PhantomData::<u8>);
    suite.case("phantom-string", PhantomData::<String>);
    suite.case("phantom-boxed-str", PhantomData::<Box<str>>);
    suite.case("phantom-vec", PhantomData::<Vec<u8>>);
    suite.case("phantom-boxed-slice", PhantomData::<Box<[String]>>);
    suite.case("phantom-option", PhantomData::<Option<[Vec<String>; 2]>>);
    suite.case("phantom-struct", PhantomData::<Padded>);
    suite.case("phantom-generic", PhantomData::<Wrapper<Vec<u8>>>);
    suite.case("phantom-in-image", vec![Marked { before: 1, marker: PhantomData, after: 2 }]);
    suite.case("vec-phantom", vec![PhantomData::<u64>; 2]);

    suite.case("spelled-str", PhantomData::<str>);
    suite.case("spelled-str-reference", PhantomData::<&str>);
    suite.case("spelled-string", PhantomData::<String>);
    suite.case("spelled-vec", PhantomData::<Vec<u8>>);
    suite.case("spelled-slice", PhantomData::<[u16]>);
    suite.case("spelled-slice-reference", PhantomData::<&[u32]>);
    suite.case("spelled-pointer", PhantomData::<*const str>);
    suite.case("spelled-mixed-tuple", PhantomData::<(u8, String, (), (f64,))>);
    suite.case("spelled-hasher", PhantomData::<DefaultHasher>);
    suite.case("spelled-hasher-builder", PhantomData::<BuildHasherDefault<DefaultHasher>>);
    suite.case("spelled-mutable-slice", PhantomData::<&mut [u8]>);
    suite.case("spelled-function", PhantomData::<fn(u8, String) -> str>);
    suite.case("spelled-procedure", PhantomData::<fn()>);
    suite.case("spelled-nested", PhantomData::<Vec<Option<[Box<[&str]>; 3]>>>);
    suite.case("spelled-struct-in-tuple", PhantomData::<(Padded, u8, Vec<Marked>)>);
    suite.case("spelled-struct-in-uniform-tuple", PhantomData::<(Padded, Padded)>);
    type Function = fn(&'static [Padded], Wrapper<Vec<u8>>) -> Marked;
    suite.case("spelled-struct-in-function", PhantomData::<Function>);
    suite.case("spelled-struct-in-argument", Tagged::<(Padded, u8)> { id: 1, tag: PhantomData });
}
