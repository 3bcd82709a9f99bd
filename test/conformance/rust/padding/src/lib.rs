//! ε-serde writes a zero-copy value straight from memory, with whatever its padding holds. This
//! crate learns from the compiler where that padding is, and writes zeros in its place.

mod parts;
mod standard;
mod writer;

pub use padding_derive::Padding;
pub use parts::Parts;
pub use writer::ZeroingWriter;

/// Ranges of addresses.
pub type Gaps = Vec<std::ops::Range<usize>>;

pub trait Padding {
    /// Adds the padding of every zero-copy image in this value. `at` is where the value is stored,
    /// which is not where `self` is if it had to be copied out of a packed struct.
    fn find_gaps(&self, at: usize, gaps: &mut Gaps);
}

fn address_of<T: ?Sized>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}
