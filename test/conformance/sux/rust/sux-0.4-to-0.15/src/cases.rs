// The cases that every version has.

type Words = Box<[usize]>;
type Ones<B, const A: usize, const S: usize> = SelectAdaptConst<B, Words, A, S>;
type Zeros<B, const A: usize, const S: usize> = SelectZeroAdaptConst<B, Words, A, S>;

fn bits(job: &Job) -> BitVec {
    unsafe { BitVec::from_raw_parts(job.words(), job.parameter) }
}

pub fn counted(job: &Job) -> AddNumBits<BitVec> {
    bits(job).into()
}

fn elias_fano(job: &Job) -> Builder {
    let mut builder = Builder::new(job.lines.len(), job.parameter);
    job.numbers().into_iter().for_each(|value| builder.push(value));
    builder
}

pub fn run(job: &Job) -> anyhow::Result<()> {
    match job.structure.as_str() {
        "bit-vec" => case!(job, bits(job), gets_bits),
        "counted" => case!(job, counted(job), gets_bits),
        "fields" => case!(job, fields(job), gets_fields),
        "rank9" => case!(job, Rank9::new(bits(job)), ranks),
        "const" => case!(job, SelectAdaptConst::<_, _>::new(counted(job)), selects),
        "zero-const" => case!(job, SelectZeroAdaptConst::<_, _>::new(counted(job)), selects_zeros),
        "both-const" => {
            let build = || Zeros::<_, 6, 0>::new(Ones::<_, 7, 1>::new(counted(job)));
            case!(job, build(), selects, selects_zeros)
        }
        "counted-const" => case!(job, AddNumBits::from(Ones::<_, 3, 2>::new(bits(job))), gets_bits),
        "stack" => {
            let ones = || SelectAdapt::with_inv(Rank9::new(bits(job)), 7, 0);
            case!(job, SelectZeroAdapt::with_inv(ones(), 5, 0), ranks, selects, selects_zeros)
        }
        "ef-plain" => case!(job, elias_fano(job).build(), has_length),
        "ef-seq" => case!(job, elias_fano(job).build_with_seq(), gets_values),
        "ef-dict" => case!(job, elias_fano(job).build_with_dict(), has_length),
        "ef-seq-dict" => {
            case!(job, elias_fano(job).build_with_seq_and_dict(), gets_values, finds_neighbours)
        }
        "sorted" | "unsorted" | "bytes" => run_strings(job),
        _ => run_own(job),
    }
}
