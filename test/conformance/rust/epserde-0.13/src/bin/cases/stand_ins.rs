//! Types that are written as another: iterators, references and smart pointers.

use crate::layouts::{PADDED, Padded};
use crate::structs::Wrapper;
use judge::prelude::*;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Epserde, Padding, Debug)]
struct Pointers {
    boxed: Box<u32>,
    counted: Rc<Vec<u16>>,
    shared: Arc<Padded>,
}

pub fn add_cases(suite: &mut Suite) {
    let squares = vec![0_u64, 1, 4, 9];
    suite.case_written_as(
        "iter-numbers",
        &squares,
        SerIter::<u64, _>::new((0..4_u32).map(|root| u64::from(root * root))),
    );
    let nothing = Vec::<u128>::new();
    suite.case_written_as("iter-empty", &nothing, SerIter::<u128, _>::new(nothing.iter()));
    let images = vec![PADDED; 2];
    suite.case_written_as("iter-images", &images, SerIter::<Padded, _>::new(images.iter()));
    let words = Wrapper(["one", "two"].map(String::from).to_vec());
    suite.case_written_as(
        "iter-strings",
        &words,
        Wrapper(SerIter::<String, _>::new(words.0.iter())),
    );

    let text = String::from("borrowed");
    suite.case_written_as("str-reference", &text, text.as_str());
    suite.case(
        "smart-pointers",
        Pointers { boxed: Box::new(1), counted: Rc::new(vec![2, 3]), shared: Arc::new(PADDED) },
    );
}
