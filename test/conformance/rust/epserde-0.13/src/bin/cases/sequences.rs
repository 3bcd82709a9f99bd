use crate::layouts::Padded;
use judge::prelude::*;

#[derive(Epserde, Padding, Debug)]
struct NumberVectors(
    Vec<u8>,
    Vec<u16>,
    Vec<u32>,
    Vec<u64>,
    Vec<usize>,
    Vec<i8>,
    Vec<i16>,
    Vec<i32>,
    Vec<i64>,
    Vec<isize>,
    Vec<f32>,
    Vec<f64>,
);

/// Each byte leaves the next vector misaligned, so that it is padded although it is empty.
#[derive(Epserde, Padding, Debug)]
struct EmptyVectors(Vec<u16>, u8, Vec<u64>, u8, Vec<u128>, u8, Vec<Padded>, u8, Vec<String>);

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct EmptyArrays(u8, [u64; 0], u8, [u128; 0], u8, [String; 0], u8);

pub fn add_cases(suite: &mut Suite) {
    add_vectors(suite);
    add_zero_sized_items(suite);
    add_arrays(suite);
    add_tuples(suite);
}

fn add_vectors(suite: &mut Suite) {
    suite.case(
        "vec-numbers",
        NumberVectors(
            vec![0, 1, u8::MAX],
            vec![1, u16::MAX],
            vec![1, u32::MAX],
            vec![1, u64::MAX],
            vec![usize::MAX],
            vec![i8::MIN, -1, i8::MAX],
            vec![i16::MIN],
            vec![i32::MIN],
            vec![i64::MIN],
            vec![isize::MIN],
            vec![-0.0, 1.5, f32::NAN],
            vec![f64::MIN, f64::INFINITY],
        ),
    );
    suite.case("vec-empty", Vec::<u64>::new());
    suite
        .case("vec-empty-padded", EmptyVectors(vec![], 1, vec![], 2, vec![], 3, vec![], 4, vec![]));
    suite.case("vec-bool", vec![true, false, true]);
    suite.case("vec-char", vec!['\0', 'é', '\u{d7ff}', '\u{e000}', char::MAX]);
    suite.case("vec-u128", vec![1, 1 << 64, u128::MAX]);
    suite.case("vec-i128", vec![i128::MIN, -1, i128::MAX]);
    suite.case("vec-non-zero", vec![NonZero::<i16>::MIN, NonZero::<i16>::MAX]);
    suite.case("vec-string", ["", "one", "δύο"].map(String::from).to_vec());
    suite.case("vec-vec", vec![vec![1_u32], vec![], vec![2, 3, 4]]);
    suite.case("vec-vec-vec", vec![vec![vec![1_u16], vec![]], vec![], vec![vec![2, 3]]]);
    suite.case("vec-array", vec![[1_u16, 2, 3], [4, 5, 6]]);
    suite.case("vec-tuple", vec![(1.5_f32, 2.5_f32), (3.5, 4.5)]);
    suite.case("boxed-slice", Box::<[i32]>::from([-1, 0, 1]));
    suite.case("boxed-slice-deep", Box::<[Box<str>]>::from(["a".into(), "bc".into()]));
}

fn add_zero_sized_items(suite: &mut Suite) {
    suite.case("vec-unit", vec![(); 3]);
    suite.case("vec-empty-array", vec![[0_u64; 0]; 2]);
    suite.case("vec-empty-deep-array", Vec::<[String; 0]>::from([[], []]));
    suite.case("array-unit", [(); 2]);
    suite.case("tuple-unit", ((), ()));
}

fn add_arrays(suite: &mut Suite) {
    suite.case("array", [1_u32, 2, u32::MAX]);
    suite.case("array-bool", [true, false]);
    suite.case("array-u128", [u128::MAX]);
    suite.case("array-nested", [[1_i16, 2, 3], [-4, -5, -6]]);
    suite.case("array-empty", EmptyArrays(1, [], 2, [], 3, [], 4));
    suite.case("array-string", ["left", "right"].map(String::from));
    suite.case("array-vec", [vec![1_u64], vec![], vec![2, 3]]);
    suite.case("array-deep-nested", [[Some(1_u16), None], [None, Some(4)]]);
}

fn add_tuples(suite: &mut Suite) {
    suite.case("tuple-1", (7_u64,));
    suite.case("tuple-12", (1_i32, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, -12));
    suite.case("tuple-nested", (('a', 'b'), ('c', 'd')));
    suite.case("tuple-array", ([1_u16, 2, 3], [4_u16, 5, 6]));
}
