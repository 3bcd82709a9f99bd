use crate::layouts::{PADDED, Padded};
use judge::prelude::*;

pub fn add_cases(suite: &mut Suite) {
    add_options(suite);
    add_enums(suite);
    add_ranges(suite);
}

fn add_options(suite: &mut Suite) {
    suite.case("option-none", None::<u64>);
    suite.case("option-some", Some(u64::MAX));
    suite.case("option-falsy", vec![Some(false), None, Some(true)]);
    suite.case("option-string", vec![Some(String::new()), None]);
    suite.case("option-vec", Some(vec![1.5_f64]));
    suite.case("option-image", vec![Some(PADDED), None, Some(PADDED)]);
    suite.case("option-non-zero", [Some(NonZero::<u8>::MAX), None]);
    suite.case("option-unit", vec![Some(()), None]);
    suite.case("option-phantom", vec![Some(PhantomData::<u8>), None]);
    suite.case("option-range-full", vec![Some(..), None]);
    suite.case("option-option", vec![None, Some(None), Some(Some(0_u8))]);
    suite.case("option-option-unit", vec![None, Some(None), Some(Some(()))]);
}

fn add_enums(suite: &mut Suite) {
    suite.case("result", vec![Ok(7_u32), Err(String::from("no"))]);
    suite.case(
        "result-nested",
        Vec::<Result<Option<Padded>, ()>>::from([Ok(Some(PADDED)), Ok(None), Err(())]),
    );
    suite.case("bound", vec![Bound::Unbounded, Bound::Included(-1_i16), Bound::Excluded(9)]);
    suite.case("bound-vec", Bound::Excluded(vec![1_u32, 2]));
    suite.case(
        "control-flow",
        vec![ControlFlow::Break(String::from("stop")), ControlFlow::Continue(3_u64)],
    );
    suite.case("control-flow-default", vec![ControlFlow::Break(1_u8), ControlFlow::Continue(())]);
}

fn add_ranges(suite: &mut Suite) {
    suite.case("range", 1_u32..10);
    suite.case("range-inclusive", i64::MIN..=i64::MAX);
    suite.case("range-from", 'a'..);
    suite.case("range-to", ..2.5_f32);
    suite.case("range-to-inclusive", ..=u128::MAX);
    suite.case("range-full", ..);
    suite.case("range-string", String::from("z")..String::from("a"));
    suite.case("range-image", PADDED..=PADDED);
    suite.case("vec-range", vec![0_u8..1, 2..3]);
    suite.case("vec-range-full", vec![.., ..]);
}
