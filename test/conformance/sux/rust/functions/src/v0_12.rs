#![allow(unused_variables, reason = "each check needs only some of a key's facts")]

use crate::{Job, keys, parsed, unhex, values};
use dsi_progress_logger::ProgressLogger;
use epserde_0_12::prelude::*;
use sux_0_12::func::VBuilder;
use sux_0_12::prelude::*;
use sux_0_12::utils::FromSlice;

file_functions!(MemCase<T>);

macro_rules! func {
    ($job:ident, $key:ty, $parse:expr, $word:ty, $data:ty) => {
        keyed!(
            $job,
            $key,
            $parse,
            |keys| {
                let values = values::<$word>($job);
                <VBuilder<$word, $data>>::default()
                    .try_build_func::<$key, _>(
                        FromSlice::new(&keys),
                        FromSlice::new(&values),
                        &mut None::<ProgressLogger>,
                    )
                    .unwrap()
            },
            gives
        )
    };
}

/// A filter or a signed function of strings. One over a `BitFieldVec` takes its bits too.
macro_rules! of_strings {
    ($job:ident, $build:expr, $check:ident $(, $bits:expr)?) => {
        keyed!($job, str, str::to_owned, |keys| {
            $build(Default::default(), FromSlice::new(&keys), $($bits,)? &mut None::<ProgressLogger>).unwrap()
        }, $check)
    };
}

type OfFields = VBuilder<usize, BitFieldVec>;
type OfBytes = VBuilder<u8, Box<[u8]>>;

macro_rules! gets_fields {
    ($job:ident, $vector:ident) => {
        assert_eq!($vector.iter().map(usize::from).collect::<Vec<_>>(), $job.numbers());
    };
}

fn fields(job: &Job) -> BitFieldVec<u16> {
    let mut vector = BitFieldVec::<u16>::new(job.parameter, 0);
    job.numbers().into_iter().for_each(|value| vector.push(value as u16));
    vector
}

pub fn run(job: &Job) -> anyhow::Result<()> {
    match job.structure.as_str() {
        "func-string" => func!(job, String, str::to_owned, usize, Box<[usize]>),
        "func-bytes" => func!(job, [u8], unhex, usize, BitFieldVec),
        "func-u8" => func!(job, u8, parsed::<u8>, u8, Box<[u8]>),
        "func-i16" => func!(job, i16, parsed::<i16>, u16, BitFieldVec<u16>),
        "func-u64" => func!(job, u64, parsed::<u64>, usize, BitFieldVec),
        "filter" => of_strings!(job, OfFields::try_build_filter::<str, _>, holds, job.parameter),
        "filter-u8" => of_strings!(job, OfBytes::try_build_filter::<str, _>, holds),
        "signed" => {
            of_strings!(job, OfFields::try_build_bit_sig_index::<str, _>, places, job.parameter)
        }
        "signed-u64" => of_strings!(job, OfFields::try_build_sig_index::<str, _, u64>, places),
        "fields-u16" => case!(job, fields(job), gets_fields),
        other => anyhow::bail!("sux {} has no case {other}", job.version),
    }
}
