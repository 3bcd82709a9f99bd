//! The partial arrays and the lists that are made of other structures, in sux 0.15, 0.14 and 0.12.

#[macro_use]
#[path = "../../../../judge.rs"]
#[allow(dead_code, unused_macros, reason = "the other programs use the rest")]
mod judge;

use judge::Job;

// The input of a partial array is its length and its positions, and these give the values.

fn number_at(position: usize) -> u32 {
    (position % 1000) as u32 * 7
}

fn string_at(position: usize) -> String {
    format!("é{position}")
}

fn vector_at(position: usize) -> Vec<u16> {
    vec![position as u16; position % 3]
}

macro_rules! uncase {
    ($case:ident) => {
        $case.uncase()
    };
}

macro_rules! partial {
    ($job:ident, dense, $value_at:ident) => {
        partial!($job, partial_array::new_dense($job.parameter), $value_at)
    };
    ($job:ident, sparse, $value_at:ident) => {
        partial!($job, partial_array::new_sparse($job.parameter, $job.lines.len()), $value_at)
    };
    ($job:ident, $builder:expr, $value_at:ident) => {{
        let mut builder = $builder;
        $job.numbers().into_iter().for_each(|position| builder.set(position, $value_at(position)));
        builder.build()
    }};
}

macro_rules! holds {
    ($job:ident, $array:ident, $value_at:ident) => {
        let positions = $job.numbers();
        assert_eq!(($array.len(), $array.num_values()), ($job.parameter, positions.len()));
        let near = positions.iter().flat_map(|at| [at.saturating_sub(1), *at, at + 1]);
        for at in
            near.chain([0, $job.parameter.saturating_sub(1)]).filter(|at| *at < $job.parameter)
        {
            let expected = positions.binary_search(&at).ok().map(|_| $value_at(at));
            assert_eq!($array.get(at), expected.as_ref());
        }
    };
}

macro_rules! holds_numbers {
    ($job:ident, $array:ident) => {
        holds!($job, $array, number_at);
    };
}

/// Queries only the full copy. The crate has no `get` for an ε-copy whose values are not zero-copy, nor
/// before 0.15 for a dense one.
macro_rules! partial_in_full {
    ($job:ident, $index:ident, $value_at:ident) => {{
        let build = || partial!($job, $index, $value_at);
        if $job.writes {
            return store(&build(), &$job.file);
        }
        let (full, _) = load(build, &$job.file)?;
        holds!($job, full, $value_at);
        Ok(())
    }};
}

/// A sorted list holds the strings in their stable order. An unsorted one holds them in reverse.
macro_rules! mapped {
    ($job:ident, $item:ty, $sorted:literal $(, $convert:ident)?) => {{
        let mut order: Vec<usize> = (0..$job.lines.len()).collect();
        if $sorted {
            order.sort_by_key(|index| &$job.lines[*index]);
        } else {
            order.reverse();
        }
        let mut builder = RearCodedListBuilder::<$item, $sorted>::new($job.parameter);
        let width = usize::BITS - order.len().saturating_sub(1).leading_zeros();
        let mut map: BitFieldVec = BitFieldVec::new(width as usize, order.len());
        for (rank, index) in order.into_iter().enumerate() {
            builder.push(AsRef::<$item>::as_ref(&$job.lines[index]));
            map.set_value(index, rank);
        }
        $(let map = $convert!(map);)?
        MappedRearCodedList::from_parts(builder.build(), map)
    }};
}

macro_rules! as_slice {
    ($map:ident) => {
        (0..$map.len()).map(|index| $map.index_value(index)).collect::<Box<[usize]>>()
    };
}

macro_rules! gets_integers {
    ($job:ident, $list:ident) => {
        has_length!($job, $list);
        for (index, value) in $job.numbers().into_iter().enumerate() {
            assert_eq!($list.index_value(index) as usize, value);
        }
    };
}

macro_rules! compressed {
    ($job:ident, $word:ty) => {{
        let values: Vec<$word> = $job.numbers().into_iter().map(|value| value as $word).collect();
        CompIntList::new($job.parameter as $word, &values)
    }};
}

macro_rules! elias_fano {
    ($job:ident, $build:ident) => {{
        let mut builder = EliasFanoBuilder::new($job.lines.len(), $job.parameter);
        $job.numbers().into_iter().for_each(|value| builder.push(value));
        builder.$build()
    }};
}

macro_rules! each_gets_values {
    ($job:ident, $lists:ident) => {
        assert!($lists.iter().count() > 0);
        for list in $lists.iter() {
            gets_values!($job, list);
        }
    };
}

/// A module for one version, with the cases of every version and then `$arms`.
macro_rules! version {
    ($name:ident, $sux:ident, $epserde:ident, $traits:ident, |$job:ident| { $($arms:tt)* }) => {
        mod $name {
            use crate::*;
            use $traits::slices::{SliceByValue, SliceByValueMut};
            use $epserde::prelude::*;
            use $sux::array::partial_array;
            use $sux::dict::mapped_rear_coded_list::MappedRearCodedList;
            use $sux::prelude::*;
            use $sux::traits::*;

            file_functions!(MemCase<T>);

            pub fn run($job: &Job) -> anyhow::Result<()> {
                match $job.structure.as_str() {
                    "partial-sparse" => case!($job, partial!($job, sparse, number_at), holds_numbers),
                    "mapped" => case!($job, mapped!($job, str, true), gets_strings),
                    "mapped-bytes" => case!($job, mapped!($job, [u8], true), gets_strings),
                    "mapped-unsorted" => case!($job, mapped!($job, str, false), gets_strings),
                    "mapped-slice" => case!($job, mapped!($job, str, true, as_slice), gets_strings),
                    "vec-of-ef-seq" => case!($job, vec![elias_fano!($job, build_with_seq); 2], each_gets_values),
                    "option-of-ef-seq" => case!($job, Some(elias_fano!($job, build_with_seq)), each_gets_values),
                    $($arms)*
                    other => anyhow::bail!("sux {} has no case {other}", $job.version),
                }
            }
        }
    };
}

/// The same, for a version that has the lists of integers.
macro_rules! version_with_lists {
    ($name:ident, $sux:ident, $epserde:ident, $traits:ident, |$job:ident| { $($arms:tt)* }) => {
        version!($name, $sux, $epserde, $traits, |$job| {
            "partial-strings" => partial_in_full!($job, dense, string_at),
            "partial-vectors" => partial_in_full!($job, sparse, vector_at),
            "partial-unaligned" => case!($job, unaligned!(partial!($job, sparse, number_at)), holds_numbers),
            "prefix-sums" => case!($job, PrefixSumIntList::new(&$job.numbers()), gets_integers),
            "prefix-sums-unaligned" => case!($job, unaligned!(PrefixSumIntList::new(&$job.numbers())), gets_integers),
            "comp" => case!($job, compressed!($job, usize), gets_integers),
            "comp-u16" => case!($job, compressed!($job, u16), gets_integers),
            "comp-unaligned" => case!($job, unaligned!(compressed!($job, u64)), gets_integers),
            $($arms)*
        });
    };
}

macro_rules! unaligned {
    ($structure:expr) => {
        $structure.try_into_unaligned().unwrap()
    };
}

macro_rules! bits {
    ($job:ident) => {
        $job.probes().into_iter().map(|probe| probe.1).collect::<BitVec>()
    };
}

version!(v0_12, sux_0_12, epserde_0_12, value_traits_old, |job| {
    "partial-dense" => partial_in_full!(job, dense, number_at),
});
version_with_lists!(v0_14, sux_0_14, epserde_0_12, value_traits_old, |job| {
    "partial-dense" => partial_in_full!(job, dense, number_at),
});
version_with_lists!(v0_15, sux_0_15, epserde_0_13, value_traits, |job| {
    "partial-dense" => case!(job, partial!(job, dense, number_at), holds_numbers),
    // We have no class for these, so they are only written.
    "select9" => store(&Select9::new(Rank9::new(bits!(job))), &job.file),
    "vec-of-select9" => store(&vec![Select9::new(Rank9::new(bits!(job)))], &job.file),
    "rank-small" => store(&sux_0_15::rank_small![bits!(job)], &job.file),
    "select-over-rank-small" => store(&SelectAdapt::new(sux_0_15::rank_small![bits!(job)]), &job.file),
});

fn main() -> anyhow::Result<()> {
    let job = &Job::from_arguments()?;
    match job.version.as_str() {
        "0.15.4" => v0_15::run(job),
        "0.14.0" => v0_14::run(job),
        "0.12.3" => v0_12::run(job),
        other => anyhow::bail!("sux {other} is not built in"),
    }
}
