//! The types and values of the examples in the README of `epserde`, in its order. Its structure
//! that holds a reference is missing: that one's hash is written by hand, and follows no rule.

use judge::prelude::*;
use std::fmt;

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct Data {
    foo: usize,
    bar: usize,
}

#[derive(Epserde, Padding, Debug)]
struct MyStruct<A> {
    id: isize,
    data: A,
}

#[derive(Epserde, Padding, Debug)]
struct MyStructParam<A: DeepCopy> {
    id: isize,
    data: A,
    vec: Vec<A>,
}

#[derive(Epserde, Padding, Debug)]
struct MyStructRec<A: DeepCopy> {
    data: Vec<A>,
}

#[derive(Epserde, Padding, Debug)]
struct Unparameterized(Vec<isize>);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct ZeroCopyParam<A: ZeroCopy> {
    data: A,
}

#[derive(Epserde, Padding, Debug)]
enum Enum<T = Vec<usize>> {
    A,
    B(T),
}

#[derive(Epserde, Padding, Debug)]
struct Holder<A> {
    s: A,
}

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct Inner<T>(T);

#[derive(Epserde, Padding, Debug)]
struct Outer<T>(#[epserde(force_full_copy)] Inner<T>);

trait HasMask {
    type Mask: fmt::Debug;
}

impl<B: AsRef<[usize]>> HasMask for B {
    type Mask = usize;
}

#[derive(Epserde, Padding, Debug)]
#[epserde(bound(deser = "for<'a> epserde::deser::DeserType<'a, B>: HasMask<Mask = B::Mask>"))]
struct Masked<B: HasMask> {
    bits: B,
    mask: B::Mask,
}

#[derive(Epserde, Padding, Debug)]
struct MyNestedStruct<B> {
    inner: B,
}

#[derive(Epserde, Padding)]
struct WithPhantom<T> {
    data: T,
    phantom: PhantomData<T>,
}

/// Leaves out the marker, which prints its argument: the ε-copy has another.
impl<T: fmt::Debug> fmt::Debug for WithPhantom<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.data.fmt(formatter)
    }
}

#[derive(Epserde, Padding, Debug)]
struct Keyed<K: ?Sized, T> {
    data: T,
    phantom: PhantomData<K>,
}

#[derive(Epserde, Padding, Debug)]
#[epserde(phantom(K))]
struct HoldsKeyed<K: ?Sized, T> {
    inner: Keyed<K, T>,
}

pub fn add_cases(suite: &mut Suite) {
    let sizes = || vec![0_isize, 1, 2, 3];
    let integers = vec![0_i32, 1, 2, 3];
    let holder = Holder { s: integers.clone() };
    let slice = integers.as_slice();
    let iterator = || SerIter::<i32, _>::new(slice.iter());

    suite.case("readme-array", [0_usize; 1000]);
    suite.case("readme-vec", vec![0_usize; 1000]);
    suite.case("readme-zero-copy", vec![Data { foo: 0, bar: 0 }; 1000]);
    suite.case("readme-parameter", MyStruct { id: 0, data: sizes() });
    suite
        .case("readme-parameter-twice", MyStructParam { id: 0, data: sizes(), vec: vec![sizes()] });
    suite.case("readme-recursive", MyStructRec { data: vec![integers.clone(), vec![4, 5, 6, 7]] });
    suite.case("readme-no-parameter", Unparameterized(sizes()));
    suite.case("readme-zero-copy-parameter", ZeroCopyParam { data: 0_i32 });
    suite.case("readme-enum", Enum::B(integers.clone()));
    suite.case_written_as("readme-slice", &integers, slice);
    suite.case_written_as("readme-slice-field", &holder, Holder { s: slice });
    suite.case("readme-force-full-copy", Outer(Inner(sizes())));
    suite.case("readme-bound", Masked { bits: vec![5_usize], mask: 7 });
    suite.case("readme-nested", MyNestedStruct { inner: MyStruct { id: 0, data: sizes() } });
    suite.case_written_as("readme-iterator", &integers, iterator());
    suite.case_written_as("readme-iterator-field", &holder, Holder { s: iterator() });
    suite.case("readme-phantom", WithPhantom { data: sizes(), phantom: PhantomData });
    suite.case(
        "readme-phantom-throughout",
        HoldsKeyed::<str, _> { inner: Keyed { data: sizes(), phantom: PhantomData } },
    );
}
