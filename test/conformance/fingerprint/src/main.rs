//! Prints the `type_hash` of each case of `cases.js`, one a line. `live.js` generates the cases.
#![allow(dead_code, unused, non_camel_case_types, uncommon_codepoints)]

use std::{
    any::TypeId, borrow::Cow, cell::*, cmp::*, collections::*, ffi::*, hash::BuildHasherDefault,
    marker::PhantomData, mem::*, net::*, num::*, ops::*, path::*, pin::Pin, ptr::NonNull, rc::Rc,
    sync::mpsc::*, sync::*, thread::*, time::*,
};
use std::{cmp::Ordering, result::Result, sync::atomic::*, sync::mpsc::Receiver};
use type_hash::TypeHash;

/// Types with no hash, for `foreign_type` and `skip`.
struct Alien;
struct Größe;
struct One<T: ?Sized>(PhantomData<T>);
struct Two<A: ?Sized, B: ?Sized>(PhantomData<A>, PhantomData<B>);
struct Offset<const N: i32>;
struct Letter<const C: char>;
const N: usize = 3;

include!(env!("FINGERPRINT_CASES"));
