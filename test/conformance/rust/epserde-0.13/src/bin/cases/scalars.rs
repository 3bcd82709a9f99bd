use judge::prelude::*;

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct Integers(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct NonZeros(
    NonZero<u8>,
    NonZero<u16>,
    NonZero<u32>,
    NonZero<u64>,
    NonZero<u128>,
    NonZero<usize>,
    NonZero<i8>,
    NonZero<i16>,
    NonZero<i32>,
    NonZero<i64>,
    NonZero<i128>,
    NonZero<isize>,
);

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct Floats(f32, f64);

#[derive(Epserde, Padding, Debug)]
struct SafeIntegers {
    unsigned: u64,
    signed: i64,
    size: usize,
    offset: isize,
    wide: u128,
    wide_signed: i128,
    many: Vec<u64>,
    pair: [i64; 2],
}

const MAX_SAFE: i64 = (1 << 53) - 1;

pub fn add_cases(suite: &mut Suite) {
    suite.case("u8", 200_u8);
    suite.case("u64", 0x0102_0304_0506_0708_u64);
    suite.case("u128", 0x0102_0304_0506_0708_090a_0b0c_0d0e_0f10_u128);
    suite.case("i128", -(1_i128 << 64) - 1);
    suite.case("f64", std::f64::consts::PI);
    suite.case("bool", true);
    suite.case("char", '🦀');
    suite.case("unit", ());
    suite.case("non-zero", NonZero::<u32>::MAX);
    suite.case(
        "integers-min",
        Integers(0, 0, 0, 0, 0, 0, i8::MIN, i16::MIN, i32::MIN, i64::MIN, i128::MIN, isize::MIN),
    );
    suite.case(
        "integers-max",
        Integers(
            u8::MAX,
            u16::MAX,
            u32::MAX,
            u64::MAX,
            u128::MAX,
            usize::MAX,
            i8::MAX,
            i16::MAX,
            i32::MAX,
            i64::MAX,
            i128::MAX,
            isize::MAX,
        ),
    );
    suite.case(
        "non-zeros-min",
        NonZeros(
            NonZero::<u8>::MIN,
            NonZero::<u16>::MIN,
            NonZero::<u32>::MIN,
            NonZero::<u64>::MIN,
            NonZero::<u128>::MIN,
            NonZero::<usize>::MIN,
            NonZero::<i8>::MIN,
            NonZero::<i16>::MIN,
            NonZero::<i32>::MIN,
            NonZero::<i64>::MIN,
            NonZero::<i128>::MIN,
            NonZero::<isize>::MIN,
        ),
    );
    suite.case(
        "floats",
        [
            Floats(0.0, 0.0),
            Floats(-0.0, -0.0),
            Floats(0.1, 0.1),
            Floats(f32::MAX, f64::MAX),
            Floats(f32::from_bits(1), f64::from_bits(1)),
            Floats(f32::INFINITY, f64::NEG_INFINITY),
            Floats(f32::NAN, f64::NAN),
        ],
    );
    suite.case(
        "as-number",
        SafeIntegers {
            unsigned: MAX_SAFE as u64,
            signed: -MAX_SAFE,
            size: 1 << 32,
            offset: -1,
            wide: MAX_SAFE as u128,
            wide_signed: -(1 << 32) - 1,
            many: vec![0, 1 << 31, MAX_SAFE as u64],
            pair: [-MAX_SAFE, MAX_SAFE],
        },
    );
    suite.case("string-empty", String::new());
    suite.case("string", String::from("\u{feff}a\0é€🦀\u{10ffff}"));
    suite.case("string-long", "ε-serde ".repeat(40));
    suite.case("boxed-str", Box::<str>::from("boxed"));
}
