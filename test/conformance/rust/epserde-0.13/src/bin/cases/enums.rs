// Rust discourages `repr(C, u8)` with no fields, and C enums wider than an `int`. It compiles both.
#![allow(conflicting_repr_hints, repr_c_enums_larger_than_int)]
#![allow(clippy::enum_clike_unportable_variant)]

use crate::layouts::{Align16, PADDED, Padded};
use judge::prelude::*;

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
enum Colour {
    Red,
    Green,
    Blue,
}

/// A deep-copy enum stores the variant's index, whatever its discriminant.
#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
enum Status {
    Found = 200,
    Missing = 404,
}

/// Nor do its `repr` and alignment reach the file.
#[derive(Epserde, Padding, Debug)]
#[repr(u8, align(64))]
enum Reply {
    Silence = 5,
    Text(String) = 9,
}

#[derive(Epserde, Padding, Debug)]
pub enum Message {
    Quit,
    Text(String),
    Pair(u8, Vec<u32>),
    Move { to: Padded, speed: Option<f32> },
    Nothing(()),
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
pub enum Direction {
    North,
    East,
    South,
    West,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
enum Single {
    Only,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
enum Signed {
    Lowest = -0x8000_0000,
    Next,
    MinusOne = -1,
    Zero,
    Highest = 0x7fff_ffff,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
enum Unsigned {
    Zero,
    Highest = 0xffff_ffff,
}

/// Each discriminant fits in 32 bits, but no 32-bit type holds both.
#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
enum Mixed {
    Negative = -1,
    Large = 0x8000_0000,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
enum Wide {
    Lowest = isize::MIN,
    Large = 1 << 40,
    Next,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, u8)]
#[epserde(zero_copy)]
enum Byte {
    Zero,
    Highest = 255,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, i16)]
#[epserde(zero_copy)]
enum Short {
    Negative = -300,
    Next,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, u64)]
#[epserde(zero_copy)]
enum Long {
    Small = 1,
    Highest = u64::MAX,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, align(16))]
#[epserde(zero_copy)]
enum Aligned {
    Off,
    On,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
pub enum Shape {
    Point,
    Circle(f64),
    Line(u8, u32),
    Box { corner: [i16; 2], filled: bool },
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, u8)]
#[epserde(zero_copy)]
enum Token {
    End = 9,
    Byte(u8),
    Word(u16, u8) = 200,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, i64)]
#[epserde(zero_copy)]
enum Extreme {
    Lowest(u8) = i64::MIN,
    MinusTwo = -2,
    Highest { value: u16 } = i64::MAX,
}

/// The type hash takes discriminants as `i128`, so the highest wraps there.
#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, u128)]
#[epserde(zero_copy)]
enum Huge {
    Small = 1,
    Highest(u8) = u128::MAX,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, u16, align(32))]
#[epserde(zero_copy)]
enum Layered {
    Shape(Shape),
    Aligned(u8, Align16),
    Direction(Direction),
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C)]
#[epserde(zero_copy)]
struct Tagged {
    before: u8,
    shape: Shape,
    byte: Byte,
    token: Token,
    after: u64,
}

#[derive(Epserde, Padding, Debug, Clone, Copy)]
#[repr(C, packed)]
#[epserde(zero_copy)]
struct PackedTags(u8, Aligned, Shape);

pub fn add_cases(suite: &mut Suite) {
    add_deep(suite);
    add_fieldless_images(suite);
    add_images_with_fields(suite);
}

fn add_deep(suite: &mut Suite) {
    suite.case("enum-fieldless", vec![Colour::Blue, Colour::Red, Colour::Green]);
    suite.case("enum-deep-discriminants", [Status::Missing, Status::Found]);
    suite.case("enum-deep-repr", vec![Reply::Text("yes".into()), Reply::Silence]);
    suite.case(
        "enum",
        vec![
            Message::Quit,
            Message::Text("hello".into()),
            Message::Pair(1, vec![2, 3]),
            Message::Move { to: PADDED, speed: Some(0.5) },
            Message::Nothing(()),
        ],
    );
}

fn add_fieldless_images(suite: &mut Suite) {
    suite.case("tag-c", vec![Direction::North, Direction::East, Direction::South, Direction::West]);
    suite.case("tag-c-single", Single::Only);
    suite.case(
        "tag-c-signed",
        vec![Signed::Lowest, Signed::Next, Signed::MinusOne, Signed::Zero, Signed::Highest],
    );
    suite.case("tag-c-unsigned", [Unsigned::Highest, Unsigned::Zero]);
    suite.case("tag-c-mixed", [Mixed::Negative, Mixed::Large]);
    suite.case("tag-c-wide", [Wide::Lowest, Wide::Large, Wide::Next]);
    suite.case("tag-u8", vec![Byte::Highest, Byte::Zero]);
    suite.case("tag-i16", (Short::Negative, Short::Next));
    suite.case("tag-u64", vec![Long::Highest, Long::Small]);
    suite.case("tag-aligned", vec![Aligned::On, Aligned::Off]);
}

fn add_images_with_fields(suite: &mut Suite) {
    suite.case(
        "union-c",
        vec![
            Shape::Point,
            Shape::Circle(1.5),
            Shape::Line(1, 2),
            Shape::Box { corner: [-3, 4], filled: true },
        ],
    );
    suite.case("union-u8", vec![Token::End, Token::Byte(1), Token::Word(2, 3)]);
    suite.case(
        "union-i64",
        vec![Extreme::Lowest(1), Extreme::MinusTwo, Extreme::Highest { value: 2 }],
    );
    suite.case("union-u128", [Huge::Highest(1), Huge::Small]);
    suite.case(
        "union-nested",
        vec![
            Layered::Shape(Shape::Line(1, 2)),
            Layered::Aligned(3, Align16(4)),
            Layered::Direction(Direction::South),
        ],
    );
    suite.case(
        "union-in-image",
        Tagged {
            before: 1,
            shape: Shape::Line(2, 3),
            byte: Byte::Highest,
            token: Token::Byte(4),
            after: 5,
        },
    );
    suite.case("union-in-packed", PackedTags(1, Aligned::On, Shape::Circle(2.5)));
}
