#![allow(deprecated, reason = "FuseLge3Shards is what sux 0.15.0 to 0.15.2 wrote")]
#![allow(unused_variables, reason = "each check needs only some of a key's facts")]

use crate::{Job, keys, parsed, unhex, values};
use dsi_progress_logger::ProgressLogger;
use epserde_0_13::prelude::*;
use sux_0_15::func::shard_edge::{Fuse3Shards, FuseAug3Shards, FuseLge3Shards};
use sux_0_15::func::{SignedFunc, VFunc};
use sux_0_15::prelude::*;
use sux_0_15::traits::*;
use value_traits::slices::SliceByValue;

file_functions!(MemCase<T>);

type Fields<W = usize> = BitFieldVec<Box<[W]>>;

macro_rules! func {
    ($job:ident, $key:ty, $parse:expr, $data:ty, $edge:ty) => {
        keyed!(
            $job,
            $key,
            $parse,
            |keys| {
                <VFunc<$key, $data, [u64; 2], $edge>>::try_par_new(
                    &keys,
                    &values($job),
                    &mut None::<ProgressLogger>,
                )
                .unwrap()
            },
            gives
        )
    };
    ($job:ident, $key:ty, $parse:expr, $data:ty) => {
        func!($job, $key, $parse, $data, FuseAug3Shards)
    };
}

/// A filter or a signed function of strings. One over a `BitFieldVec` takes its bits too.
macro_rules! of_strings {
    ($job:ident, $type:ty, $check:ident $(, $bits:expr)?) => {
        keyed!($job, str, str::to_owned, |keys| <$type>::try_par_new(&keys, $($bits,)? &mut None::<ProgressLogger>).unwrap(), $check)
    };
}

macro_rules! gets_fields {
    ($job:ident, $vector:ident) => {
        for (index, value) in $job.numbers().into_iter().enumerate() {
            assert_eq!($vector.index_value(index) as usize, value);
        }
    };
}

macro_rules! fields {
    ($job:ident, $word:ty) => {{
        let mut vector = BitFieldVec::<Vec<$word>>::new($job.parameter, 0);
        $job.numbers().into_iter().for_each(|value| vector.push(value as $word));
        Fields::<$word>::from(vector)
    }};
}

macro_rules! bits {
    ($job:ident, $word:ty) => {{
        let words = $job.words();
        let mut vector = BitVec::<Vec<$word>>::new(0);
        (0..$job.parameter).for_each(|at| vector.push(words[at / 64] >> (at % 64) & 1 == 1));
        vector
    }};
}

macro_rules! elias_fano {
    ($job:ident, $word:ty) => {{
        let mut builder = EliasFanoBuilder::new($job.lines.len(), $job.parameter as $word);
        $job.numbers().into_iter().for_each(|value| builder.push(value as $word));
        builder.build_with_seq_and_dict()
    }};
}

pub fn run(job: &Job) -> anyhow::Result<()> {
    match job.structure.as_str() {
        "func-str" => func!(job, str, str::to_owned, Fields),
        "func-string" => func!(job, String, str::to_owned, Box<[u64]>),
        "func-bytes" => func!(job, [u8], unhex, Fields),
        "func-bytes-lge" => func!(job, [u8], unhex, Fields, FuseLge3Shards),
        "func-u8" => func!(job, u8, parsed::<u8>, Box<[u8]>),
        "func-i16" => func!(job, i16, parsed::<i16>, Fields<u16>),
        "func-i32" => func!(job, i32, parsed::<i32>, Box<[u32]>, Fuse3Shards),
        "func-u64" => func!(job, u64, parsed::<u64>, Fields),
        "func-i128" => func!(job, i128, parsed::<i128>, Box<[u16]>),
        "func-unaligned" => keyed!(
            job,
            usize,
            parsed::<usize>,
            |keys| {
                let func = <VFunc<usize, Fields>>::try_par_new(
                    &keys,
                    &values(job),
                    &mut None::<ProgressLogger>,
                );
                func.unwrap().try_into_unaligned().unwrap()
            },
            gives
        ),
        "filter" => of_strings!(job, VFilter<str, Fields>, holds, job.parameter),
        "filter-u8" => of_strings!(job, VFilter<str, Box<[u8]>>, holds),
        "signed" => of_strings!(job, SignedFunc<VFunc<str, Fields>, Fields>, places, job.parameter),
        "signed-u16" => of_strings!(job, SignedFunc<VFunc<str, Fields>, Box<[u16]>>, places),
        "bits-u8" => case!(job, bits!(job, u8), gets_bits),
        "bits-u32" => case!(job, bits!(job, u32), gets_bits),
        "fields-u8" => case!(job, fields!(job, u8), gets_fields),
        "fields-u16" => case!(job, fields!(job, u16), gets_fields),
        "fields-u32" => case!(job, fields!(job, u32).try_into_unaligned().unwrap(), gets_fields),
        "ef-u8" => case!(job, elias_fano!(job, u8), gets_values),
        "ef-u16" => case!(job, elias_fano!(job, u16), gets_values),
        "ef-u32" => case!(job, elias_fano!(job, u32), gets_values),
        other => anyhow::bail!("sux {} has no case {other}", job.version),
    }
}
