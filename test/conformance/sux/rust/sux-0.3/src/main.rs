//! The structures of sux 0.3.1.

#[macro_use]
#[path = "../../judge.rs"]
mod judge;

use epserde::deser::DeserializeInner as DeserInner;
use epserde::prelude::*;
use judge::Job;
use sux::prelude::*;

file_functions!(MemCase<T::DeserType<'static>>);

macro_rules! uncase {
    ($case:ident) => {
        &*$case
    };
}

macro_rules! finds_strings {
    ($job:ident, $list:ident) => {
        for string in &$job.lines {
            assert!($list.contains(string.as_str()));
        }
    };
}

fn bits(job: &Job) -> BitVec {
    unsafe { BitVec::from_raw_parts(job.words(), job.parameter) }
}

fn counted(job: &Job) -> CountBitVec {
    bits(job).into()
}

fn fixed1<const N: usize>(bits: CountBitVec) -> SelectFixed1<CountBitVec, Vec<usize>, N> {
    let ones = bits.count();
    SelectFixed1::new(bits, ones)
}

fn fields(job: &Job) -> BitFieldVec {
    let mut vector = BitFieldVec::new(job.parameter, job.lines.len());
    job.numbers().into_iter().enumerate().for_each(|(index, value)| vector.set(index, value));
    vector
}

fn elias_fano<H>(job: &Job, index: impl Fn(CountBitVec) -> H) -> EliasFano<H> {
    let mut builder = EliasFanoBuilder::new(job.lines.len(), job.parameter);
    job.numbers().into_iter().for_each(|value| builder.push(value).unwrap());
    builder.build().transform(|high, low| (index(high), low))
}

fn strings(job: &Job) -> RearCodedList {
    let mut builder = RearCodedListBuilder::new(job.parameter);
    job.lines.iter().for_each(|string| builder.push(string));
    builder.build()
}

type Ones<const A: usize = 10, const S: usize = 2> = SelectFixed2<CountBitVec, Vec<u64>, A, S>;
type Zeros<B, const A: usize = 10, const S: usize = 2> = SelectZeroFixed2<B, Vec<u64>, A, S>;
type Zeros1<B, const A: usize = 8> = SelectZeroFixed1<B, Vec<usize>, A>;

fn main() -> anyhow::Result<()> {
    let job = &Job::from_arguments()?;
    match job.structure.as_str() {
        "bit-vec" => case!(job, bits(job), gets_bits),
        "counted" => case!(job, counted(job), gets_bits),
        "fields" => case!(job, fields(job), gets_values),
        "fixed1" => case!(job, fixed1::<8>(counted(job)), selects),
        "zero-fixed1" => case!(job, Zeros1::<_>::new(counted(job)), selects_zeros),
        "both-fixed1" => {
            case!(job, Zeros1::<_, 5>::new(fixed1::<3>(counted(job))), selects, selects_zeros)
        }
        "fixed2" => case!(job, <Ones>::new(counted(job)), selects),
        "zero-fixed2" => case!(job, Zeros::<_>::new(counted(job)), selects_zeros),
        "both-fixed2" => {
            let build = || Zeros::<_, 5, 1>::new(Ones::<7, 1>::new(counted(job)));
            case!(job, build(), selects, selects_zeros)
        }
        "ef-plain" => case!(job, elias_fano(job, |high| high), has_length),
        "ef-fixed1" => case!(job, elias_fano(job, fixed1::<8>), gets_values),
        "ef-seq-dict" => {
            let build = || elias_fano(job, |high| Zeros::<_>::new(<Ones>::new(high)));
            case!(job, build(), gets_values, finds_neighbours)
        }
        "webgraph-ef" => case!(job, elias_fano(job, Ones::<8>::new), gets_values),
        "sorted" => case!(job, strings(job), gets_strings, finds_strings),
        // This version's search of an unsorted list looks for a NUL that is not there.
        "unsorted" => case!(job, strings(job), gets_strings),
        other => anyhow::bail!("sux {} has no case {other}", job.version),
    }
}
