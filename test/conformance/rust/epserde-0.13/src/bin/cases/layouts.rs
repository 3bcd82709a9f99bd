//! Zero-copy structs.

use judge::prelude::*;

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
pub struct Padded {
    small: u8,
    large: u64,
    medium: u16,
}

pub const PADDED: Padded = Padded { small: 0xa1, large: 0xb1b2_b3b4_b5b6_b7b8, medium: 0xc1c2 };

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct Unit;

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct Pair(u8, u32);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct Scalars {
    flag: bool,
    wide: i128,
    letter: char,
    nothing: (),
    count: NonZero<u16>,
    ratio: f64,
    all: RangeFull,
    single: f32,
    size: usize,
}

/// The nested struct and the array start after padding, which the alignment hash counts its own way.
#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct Nested {
    first: u8,
    inner: Padded,
    second: u8,
    pairs: [Pair; 2],
    third: u8,
    tuple: (u16, u16, u16),
    bytes: [u8; 3],
    last: u32,
}

/// The empty array takes no room and adds nothing to the alignment hash, yet it aligns the struct.
#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct EmptyArray(u8, [u64; 0], u8);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, align(16))]
#[epserde(zero_copy)]
pub struct Align16(pub u8);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, align(1024))]
#[epserde(zero_copy)]
struct Align1024(u8);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, align(2))]
#[epserde(zero_copy)]
struct AlignBelowNatural(u64);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, align(32))]
#[epserde(zero_copy)]
struct AlignedUnit;

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct HoldsAligned(u8, Align16, u8);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed)]
#[epserde(zero_copy)]
struct Packed {
    small: u8,
    large: u64,
    medium: u16,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed(1))]
#[epserde(zero_copy)]
struct Packed1(u8, u32);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed(2))]
#[epserde(zero_copy)]
struct Packed2(u8, u64, u8);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed(16))]
#[epserde(zero_copy)]
struct PackedAboveNatural(u8, u32);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed)]
#[epserde(zero_copy)]
struct PackedArrays(u8, [u32; 2], [f64; 1], Padded);

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct HoldsPacked(u8, Packed, u32);

/// Rust refuses an aligned struct as a field of a packed one, but not inside an array or a tuple.
#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed)]
#[epserde(zero_copy)]
struct PackedAligned(u8, [Align16; 1], (Align16,));

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed(2))]
#[epserde(zero_copy)]
struct PackedGeneric<T: ZeroCopy>(u8, T);

const PACKED: Packed = Packed { small: 1, large: u64::MAX - 1, medium: 3 };

pub fn add_cases(suite: &mut Suite) {
    add_natural(suite);
    add_aligned(suite);
    add_packed(suite);
}

fn add_natural(suite: &mut Suite) {
    suite.case("image", PADDED);
    suite.case("image-unit", Unit);
    suite.case("vec-image-unit", vec![Unit; 3]);
    suite.case("vec-image", vec![Pair(1, 2), Pair(3, 4), Pair(5, 6)]);
    suite.case("array-image", [PADDED; 2]);
    suite.case("tuple-image", (Pair(1, 2), Pair(3, 4)));
    suite.case(
        "image-scalars",
        Scalars {
            flag: true,
            wide: i128::MIN + 1,
            letter: '€',
            nothing: (),
            count: NonZero::<u16>::MAX,
            ratio: -0.0,
            all: ..,
            single: 0.25,
            size: usize::MAX,
        },
    );
    suite.case(
        "image-nested",
        Nested {
            first: 1,
            inner: PADDED,
            second: 2,
            pairs: [Pair(3, 4), Pair(5, 6)],
            third: 7,
            tuple: (8, 9, 10),
            bytes: [11, 12, 13],
            last: 14,
        },
    );
    suite.case("image-empty-array", vec![EmptyArray(1, [], 2), EmptyArray(3, [], 4)]);
}

fn add_aligned(suite: &mut Suite) {
    suite.case("align-16", vec![Align16(1), Align16(2)]);
    suite.case("align-1024", Align1024(0xff));
    suite.case("align-1024-empty-vec", Vec::<Align1024>::new());
    suite.case("align-below-natural", AlignBelowNatural(1));
    suite.case("align-unit", vec![Some(AlignedUnit), Some(AlignedUnit)]);
    suite.case("align-nested", HoldsAligned(1, Align16(2), 3));
}

fn add_packed(suite: &mut Suite) {
    suite.case("packed", vec![PACKED; 3]);
    suite.case("packed-1", Packed1(1, 2));
    suite.case("packed-2", vec![Packed2(1, 2, 3), Packed2(4, 5, 6)]);
    suite.case("packed-above-natural", PackedAboveNatural(1, 2));
    suite.case("packed-arrays", vec![PackedArrays(1, [2, 3], [4.5], PADDED); 2]);
    suite.case("packed-nested", HoldsPacked(1, PACKED, 2));
    suite.case("packed-aligned", PackedAligned(1, [Align16(2)], (Align16(3),)));
    suite.case("packed-generic-aligned", PackedGeneric(1, Align16(2)));
}
