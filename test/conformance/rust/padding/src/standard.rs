//! The standard library's types. None has padding of its own that reaches a file.

use crate::{Gaps, Padding, Parts, address_of};
use std::marker::PhantomData;
use std::num::NonZero;
use std::ops::{
    Bound, ControlFlow, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};
use std::rc::Rc;
use std::sync::Arc;

macro_rules! without_parts {
    ($($name:ty),*) => {$(
        impl Padding for $name {
            fn find_gaps(&self, _: usize, _: &mut Gaps) {}
        }
    )*};
}

macro_rules! integers {
    ($($name:ty),*) => { without_parts!($($name, NonZero<$name>),*); };
}

integers!(u8, u16, u32, u64, u128, usize);
integers!(i8, i16, i32, i64, i128, isize);
without_parts!(f32, f64, bool, char, (), RangeFull, str, String);

impl<T: ?Sized> Padding for PhantomData<T> {
    fn find_gaps(&self, _: usize, _: &mut Gaps) {}
}

impl<T: Padding> Padding for [T] {
    fn find_gaps(&self, at: usize, gaps: &mut Gaps) {
        for (index, item) in self.iter().enumerate() {
            item.find_gaps(at + index * size_of::<T>(), gaps);
        }
    }
}

impl<T: Padding, const N: usize> Padding for [T; N] {
    fn find_gaps(&self, at: usize, gaps: &mut Gaps) {
        self.as_slice().find_gaps(at, gaps);
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Padding, $($rest: Padding),*> Padding for ($first, $($rest),*) {
            #[allow(non_snake_case)]
            fn find_gaps(&self, at: usize, gaps: &mut Gaps) {
                let ($first, $($rest),*) = self;
                let mut parts = Parts::of(self, at, gaps);
                parts.field($first);
                $(parts.field($rest);)*
            }
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);

/// A deep-copy type is never in a packed struct, so what it holds is where it seems to be.
macro_rules! deep {
    ([$($generics:tt)*] $name:ty, |$value:ident| $($held:expr),+) => {
        impl<$($generics)*> Padding for $name {
            fn find_gaps(&self, _: usize, gaps: &mut Gaps) {
                let $value = self;
                $(if let Some(held) = $held {
                    Padding::find_gaps(held, address_of(held), gaps);
                })+
            }
        }
    };
}

deep!([T: Padding] Vec<T>, |items| Some(items.as_slice()));
deep!([T: Padding + ?Sized] Box<T>, |pointer| Some(&**pointer));
deep!([T: Padding] Rc<T>, |pointer| Some(&**pointer));
deep!([T: Padding] Arc<T>, |pointer| Some(&**pointer));
deep!([T: Padding] Option<T>, |option| option);
deep!([T: Padding, E: Padding] Result<T, E>, |result| result.as_ref().ok(), result.as_ref().err());
deep!([T: Padding] Range<T>, |range| Some(&range.start), Some(&range.end));
deep!([T: Padding] RangeInclusive<T>, |range| Some(range.start()), Some(range.end()));
deep!([T: Padding] RangeFrom<T>, |range| Some(&range.start));
deep!([T: Padding] RangeTo<T>, |range| Some(&range.end));
deep!([T: Padding] RangeToInclusive<T>, |range| Some(&range.end));

impl<T: Padding> Padding for Bound<T> {
    fn find_gaps(&self, _: usize, gaps: &mut Gaps) {
        if let Self::Included(held) | Self::Excluded(held) = self {
            held.find_gaps(address_of(held), gaps);
        }
    }
}

impl<B: Padding, C: Padding> Padding for ControlFlow<B, C> {
    fn find_gaps(&self, _: usize, gaps: &mut Gaps) {
        match self {
            Self::Break(held) => held.find_gaps(address_of(held), gaps),
            Self::Continue(held) => held.find_gaps(address_of(held), gaps),
        }
    }
}
