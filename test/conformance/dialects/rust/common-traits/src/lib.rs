//! `epserde` 0.4.1 to 0.6.2 need `common_traits` 0.10, which current compilers refuse. They use it
//! only to name the integer inside a `NonZero`, so this stand-in changes no byte of a file.

pub trait NonZero {
    type BaseType;
}

macro_rules! integers {
    ($($name:ty),*) => {$(
        impl NonZero for std::num::NonZero<$name> {
            type BaseType = $name;
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
