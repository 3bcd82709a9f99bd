//! Deep-copy structs.

use crate::enums::{Direction, Message, Shape};
use crate::layouts::{PADDED, Padded};
use judge::prelude::*;

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct Unit;

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct Empty {}

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct EmptyTuple();

#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
pub struct Wrapper<T>(pub T);

/// The fields of `Padded`, which here follow each other with no padding.
#[derive(Epserde, Padding, Debug)]
#[epserde(deep_copy)]
struct Unpadded {
    small: u8,
    large: u64,
    medium: u16,
}

#[derive(Epserde, Padding, Debug)]
struct Track {
    name: String,
    points: Vec<Padded>,
    closed: bool,
    origin: Padded,
}

#[derive(Epserde, Padding, Debug)]
struct Archive {
    version: u8,
    tracks: Vec<Track>,
    best: Option<Track>,
    log: [Message; 2],
    shapes: Result<Vec<Shape>, String>,
    span: Range<usize>,
    heading: Direction,
    corner: (i16, i16),
    marker: PhantomData<str>,
    nothing: (),
}

#[derive(Epserde, Padding, Debug)]
struct Histogram {
    counts: Vec<u32>,
}

fn track(name: &str, length: usize) -> Track {
    Track { name: name.into(), points: vec![PADDED; length], closed: length > 1, origin: PADDED }
}

pub fn add_cases(suite: &mut Suite) {
    suite.case("struct-unit", Unit);
    suite.case("struct-empty", Empty {});
    suite.case("struct-empty-tuple", EmptyTuple());
    suite.case("vec-struct-unit", vec![Unit, Unit]);
    suite.case("struct-newtype", Wrapper(5_u16));
    suite.case(
        "struct-unpadded",
        vec![
            Unpadded { small: 1, large: 2, medium: 3 },
            Unpadded { small: 4, large: 5, medium: 6 },
        ],
    );
    suite.case("struct", track("run", 2));
    suite.case(
        "struct-nested",
        Archive {
            version: 3,
            tracks: vec![track("", 0), track("walk", 1)],
            best: Some(track("ride", 3)),
            log: [Message::Text("hi".into()), Message::Quit],
            shapes: Ok(vec![Shape::Circle(2.0), Shape::Point]),
            span: 4..usize::MAX,
            heading: Direction::West,
            corner: (-1, 1),
            marker: PhantomData,
            nothing: (),
        },
    );
    suite
        .case("transform", vec![Histogram { counts: vec![1, 2, 3] }, Histogram { counts: vec![] }]);
}
